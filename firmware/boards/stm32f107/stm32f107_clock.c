/* On the STM32F105 and STM32F107, PLL2 may feed the PLL. */
#include "stm32f1_clock.h"

static bool feed_pll(void)
{
#ifdef BOARD_PLL2_MULTIPLIER
    RCC->CFGR2 = RCC_CFGR2_PREDIV2(BOARD_PLL2_DIVISOR) | RCC_CFGR2_PLL2MUL(BOARD_PLL2_MULTIPLIER) |
                 RCC_CFGR2_PREDIV1SRC_PLL2 | RCC_CFGR2_PREDIV1(BOARD_PLL_DIVISOR);
    return start_oscillator(RCC_CR_PLL2ON, RCC_CR_PLL2RDY);
#else
    RCC->CFGR2 = RCC_CFGR2_PREDIV1(BOARD_PLL_DIVISOR);
    return true;
#endif
}

stm32_clocks_t stm32_start_clocks(void)
{
    return run_from_pll(RCC_CR_PLL2ON | RCC_CR_PLL3ON);
}
