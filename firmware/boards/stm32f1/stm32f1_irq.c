/* The NVIC. */
#include "stm32f1.h"

static void set_bit(volatile uint32_t *registers, unsigned irq)
{
    registers[irq / 32u] = 1u << (irq % 32u);
    __asm__ volatile("dsb\nisb" ::: "memory"); /* it must hold from the next instruction on */
}

void stm32_enable_irq(unsigned irq, unsigned priority)
{
    NVIC_IPR[irq] = (uint8_t)(priority << (8u - NVIC_PRIORITY_BITS));
    board_irq_enable(irq);
}

void board_irq_open(unsigned irq, unsigned priority, void (*handler)(void))
{
    (void)handler; /* the linker has put it in the vector table, by its name */
    stm32_enable_irq(irq, priority);
}

void board_irq_enable(unsigned irq)
{
    set_bit(NVIC_ISER, irq);
}

void board_irq_disable(unsigned irq)
{
    set_bit(NVIC_ICER, irq);
}

void board_irq_raise(unsigned irq)
{
    set_bit(NVIC_ISPR, irq);
}
