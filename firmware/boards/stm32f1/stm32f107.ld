/* STM32F107VC. There is no heap. */
ENTRY(Reset_Handler)

/* The build defines these two to leave flash free before and after the image. */
__image_start = DEFINED(__image_start) ? __image_start : 0x08000000;
__image_limit = DEFINED(__image_limit) ? __image_limit : 0x08000000 + 256K;

MEMORY
{
    FLASH (rx) : ORIGIN = __image_start, LENGTH = __image_limit - __image_start
    RAM (rw)   : ORIGIN = 0x20000000, LENGTH = 64K
}

/* .stack and .noinit are in no segment, because QEMU fills every segment again at each reset. */
PHDRS
{
    text PT_LOAD;
    data PT_LOAD;
    bss PT_LOAD;
}

__ram_start = ORIGIN(RAM);
__ram_end = ORIGIN(RAM) + LENGTH(RAM);

SECTIONS
{
    .vectors : { KEEP(*(.vectors)) } > FLASH :text
    .text : { *(.text .text.*) } > FLASH :text
    .rodata : { *(.rodata .rodata.*) } > FLASH :text
    .ARM.extab : { *(.ARM.extab .ARM.extab.*) } > FLASH :text
    .ARM.exidx : { *(.ARM.exidx .ARM.exidx.*) } > FLASH :text

    .init_array : ALIGN(4)
    {
        __init_array_start = .;
        KEEP(*(SORT_BY_INIT_PRIORITY(.init_array.*)))
        KEEP(*(.init_array))
        __init_array_end = .;
    } > FLASH :text

    /* Firmware never exits, so no destructor runs. */
    /DISCARD/ : { *(.fini_array .fini_array.*) }

    /* For start-up and interrupts. At the bottom of RAM, an overflow faults and corrupts nothing. */
    .stack (NOLOAD) : ALIGN(8)
    {
        __stack_bottom = .;
        . += 1024;
        __stack_top = .;
    } > RAM :NONE

    /* Next, so that it has the same address in every build. */
    .noinit (NOLOAD) : { *(.noinit .noinit.*) } > RAM :NONE

    .data : ALIGN(4)
    {
        __data_start = .;
        *(.data .data.*)
        . = ALIGN(4);
        __data_end = .;
    } > RAM AT > FLASH :data
    __data_load = LOADADDR(.data);

    .bss (NOLOAD) : ALIGN(4)
    {
        __bss_start = .;
        *(.bss .bss.* COMMON)
        . = ALIGN(4);
        __bss_end = .;
    } > RAM AT > RAM :bss
}
