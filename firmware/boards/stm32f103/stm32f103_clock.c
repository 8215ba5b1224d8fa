/* The STM32F103 has one PLL. */
#include "stm32f1_clock.h"

static bool feed_pll(void)
{
    /* The internal oscillator is always halved. */
    if (!BOARD_CLOCK_IS_INTERNAL && BOARD_PLL_DIVISOR == 2u) {
        RCC->CFGR |= RCC_CFGR_PLLXTPRE_DIV2;
    }
    return true;
}

stm32_clocks_t stm32_start_clocks(void)
{
    return run_from_pll(0);
}
