/* Clocks, the tick and reset. */
#include "os.h"
#include "stm32f1.h"

#if CPU_CFG_NVIC_PRIO_BITS != NVIC_PRIORITY_BITS
#error "CPU_CFG_NVIC_PRIO_BITS must be 4 on an STM32F1"
#endif
#if OS_CFG_TICK_RATE_HZ < 10
#error "OS_CFG_TICK_RATE_HZ must be at least 10, for a tick to fit SysTick's 24 bits"
#endif

#define OSCILLATOR_US 50000u

stm32_clocks_t stm32_clocks;

void board_init(void)
{
    /* A probe can fail to attach to a core that sleeps with its clock off. */
    DBGMCU_CR |= DBGMCU_CR_SLEEP;

    /* Time-outs need the counter before the kernel wants its interrupt. */
    stm32_clocks.core_hz = STM32_HSI_HZ;
    SYSTICK->RVR = STM32_HSI_HZ / 1000u - 1u;
    SYSTICK->CVR = 0;
    SYSTICK->CSR = SYSTICK_CSR_CORE_CLOCK | SYSTICK_CSR_ENABLE;

    stm32_clocks = stm32_start_clocks();
}

void board_start_tick(void)
{
    SYSTICK->CSR = 0;
    SYSTICK->CVR = 0;
    OS_CPU_SysTickInit(stm32_clocks.core_hz / OS_CFG_TICK_RATE_HZ);
}

void board_reset(void)
{
    /* The first barrier gets the record of a fatal error into RAM. */
    __asm__ volatile("dsb" ::: "memory");
    SCB_AIRCR = SCB_AIRCR_VECTKEY | SCB_AIRCR_SYSRESETREQ;
    __asm__ volatile("dsb" ::: "memory");
    for (;;) {
    }
}

bool stm32_await_us(const volatile uint32_t *reg, uint32_t mask, uint32_t value, uint32_t us)
{
    const uint64_t limit = (uint64_t)us * (stm32_clocks.core_hz / 1000000u);
    uint64_t cycles = 0;
    uint32_t before = SYSTICK->CVR;
    while ((*reg & mask) != value) {
        if (cycles >= limit) {
            return false;
        }
        const uint32_t now = SYSTICK->CVR; /* it counts down */
        cycles += now <= before ? before - now : before + SYSTICK->RVR + 1u - now;
        before = now;
    }
    return true;
}

bool stm32_await(const volatile uint32_t *reg, uint32_t mask, uint32_t value)
{
    return stm32_await_us(reg, mask, value, OSCILLATOR_US);
}

void stm32_delay_us(uint32_t us)
{
    const uint32_t never = 0;
    (void)stm32_await_us(&never, 1, 1, us);
}

void stm32_enable_clock(volatile uint32_t *enable_register, uint32_t bits)
{
    *enable_register |= bits;
    (void)*enable_register; /* the write must land before the peripheral is touched */
}
