/* The vector table, the reset handler and what catches faults. */
#include <string.h>

#include "board_cfg.h"
#include "fg_fatal.h"
#include "os.h"
#include "stm32f1.h"

#define FRAME_WORDS 8u /* r0 to r3, r12, lr, pc and xPSR */
#define FRAME_PC 6u

/* From board.ld. */
extern uint32_t __ram_start[], __ram_end[], __stack_top[];
extern uint32_t __data_load[], __data_start[], __data_end[], __bss_start[], __bss_end[];

int main(void);
void Reset_Handler(void);

static void unexpected_exception(void)
{
    uint32_t number;
    __asm__ volatile("mrs %0, ipsr" : "=r"(number));
    fg_fatal(FG_FATAL_INTERRUPT, number);
}

/* If a stack pointer ran out of RAM, there is no frame, and reading it would lock the core up. */
__attribute__((used)) static void report_fault(const uint32_t *frame)
{
    uintptr_t address = (uintptr_t)frame;
    bool readable = address >= (uintptr_t)__ram_start &&
                    address <= (uintptr_t)__ram_end - FRAME_WORDS * sizeof *frame;
    fg_fatal(FG_FATAL_CPU_FAULT, readable ? frame[FRAME_PC] : 0);
}

/* The main stack may be what overflowed, so it starts afresh. The two words that report_fault()
 * pushes land on Reset_Handler()'s, above any frame. */
__attribute__((naked)) static void fault(void)
{
    __asm__("tst lr, #4\n"
            "ite eq\n"
            "mrseq r0, msp\n"
            "mrsne r0, psp\n"
            "ldr r1, =__stack_top\n"
            "mov sp, r1\n"
            "b report_fault\n"
            ".ltorg");
}

#define DEFAULTS_TO(handler) __attribute__((weak, alias(#handler)))

void NMI_Handler(void) DEFAULTS_TO(unexpected_exception);
void HardFault_Handler(void) DEFAULTS_TO(fault);
void MemManage_Handler(void) DEFAULTS_TO(fault);
void BusFault_Handler(void) DEFAULTS_TO(fault);
void UsageFault_Handler(void) DEFAULTS_TO(fault);
void SVC_Handler(void) DEFAULTS_TO(unexpected_exception);
void DebugMon_Handler(void) DEFAULTS_TO(unexpected_exception);

#define DECLARE_HANDLER(irq, name) void name(void) DEFAULTS_TO(unexpected_exception);
BOARD_FOR_EACH_IRQ(DECLARE_HANDLER)

typedef void (*handler_t)(void);

#define EXCEPTION(number) ((number) - 1)
#define IRQ_VECTOR(irq, name) [irq] = name,

__attribute__((used, section(".vectors"))) static const struct {
    uint32_t *initial_sp;
    handler_t exceptions[15];
    handler_t irqs[BOARD_IRQ_COUNT];
} vectors = {
    .initial_sp = __stack_top,
    .exceptions[EXCEPTION(1)] = Reset_Handler,
    .exceptions[EXCEPTION(2)] = NMI_Handler,
    .exceptions[EXCEPTION(3)] = HardFault_Handler,
    .exceptions[EXCEPTION(4)] = MemManage_Handler,
    .exceptions[EXCEPTION(5)] = BusFault_Handler,
    .exceptions[EXCEPTION(6)] = UsageFault_Handler,
    .exceptions[EXCEPTION(11)] = SVC_Handler,
    .exceptions[EXCEPTION(12)] = DebugMon_Handler,
    .exceptions[EXCEPTION(14)] = OS_CPU_PendSVHandler,
    .exceptions[EXCEPTION(15)] = SysTick_Handler,
    .irqs = {BOARD_FOR_EACH_IRQ(IRQ_VECTOR)},
};

static size_t bytes_between(const void *start, const void *end)
{
    return (uintptr_t)end - (uintptr_t)start;
}

/* A boot loader may have left its own vectors, and its interrupts running. */
static void take_over_interrupts(void)
{
    SYSTICK->CSR = 0;
    SCB_ICSR = SCB_ICSR_PENDSTCLR;
    for (unsigned i = 0; i < NVIC_WORDS; i++) {
        NVIC_ICER[i] = UINT32_MAX;
        NVIC_ICPR[i] = UINT32_MAX;
    }
    SCB_VTOR = (uint32_t)(uintptr_t)&vectors;
}

/* Weak, for a linker script that has no constructors. */
extern const handler_t __init_array_start[] __attribute__((weak));
extern const handler_t __init_array_end[] __attribute__((weak));

/* The stack report knows what a function of this name calls. */
__attribute__((noinline)) static void run_constructors(void)
{
    const size_t count = bytes_between(__init_array_start, __init_array_end) / sizeof(handler_t);
    for (size_t i = 0; i < count; i++) {
        __init_array_start[i]();
    }
}

void Reset_Handler(void)
{
    take_over_interrupts();
    memcpy(__data_start, __data_load, bytes_between(__data_start, __data_end));
    memset(__bss_start, 0, bytes_between(__bss_start, __bss_end));
    run_constructors();
    main();
    fg_fatal(FG_FATAL_TASK_RETURNED, 0);
}
