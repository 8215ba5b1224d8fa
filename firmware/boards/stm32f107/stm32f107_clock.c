/* The µC/Eval-STM32F107's clock: 72 MHz from its 25 MHz crystal, or else the internal 8 MHz. */
#include "stm32f1.h"

#define PLL_HZ 72000000u

static bool start_oscillator(uint32_t on, uint32_t ready)
{
    RCC->CR |= on;
    return stm32_await(&RCC->CR, ready, ready);
}

static void stop_oscillator(uint32_t on, uint32_t ready)
{
    RCC->CR &= ~on;
    (void)stm32_await(&RCC->CR, ready, 0);
}

/* As after a reset, but any wait states stay: they are safe at every speed. */
static void return_to_hsi(void)
{
    (void)start_oscillator(RCC_CR_HSION, RCC_CR_HSIRDY);
    RCC->CFGR &= ~RCC_CFGR_SW;
    (void)stm32_await(&RCC->CFGR, RCC_CFGR_SWS, RCC_CFGR_SWS_HSI);

    /* An oscillator cannot be stopped while it feeds another. */
    stop_oscillator(RCC_CR_PLLON, RCC_CR_PLLRDY);
    stop_oscillator(RCC_CR_PLL2ON | RCC_CR_PLL3ON, RCC_CR_PLL2RDY | RCC_CR_PLL3RDY);
    stop_oscillator(RCC_CR_HSEON | RCC_CR_CSSON, RCC_CR_HSERDY);
    RCC->CR &= ~RCC_CR_HSEBYP;
    RCC->CFGR = 0;
}

static bool switch_to_pll(void)
{
    /* 25 MHz / 5 * 8 / 5 * 9 */
    RCC->CFGR2 = RCC_CFGR2_PREDIV2(5u) | RCC_CFGR2_PLL2MUL(8u) | RCC_CFGR2_PREDIV1SRC_PLL2 |
                 RCC_CFGR2_PREDIV1(5u);
    /* APB1 may run at 36 MHz and the ADCs at 14. Bit 17 is PREDIV1's lowest, and stays 0. */
    RCC->CFGR =
        RCC_CFGR_PLLSRC_PREDIV1 | RCC_CFGR_PLLMUL(9u) | RCC_CFGR_PPRE1_DIV2 | RCC_CFGR_ADCPRE_DIV6;

    if (!start_oscillator(RCC_CR_HSEON, RCC_CR_HSERDY) ||
        !start_oscillator(RCC_CR_PLL2ON, RCC_CR_PLL2RDY) ||
        !start_oscillator(RCC_CR_PLLON, RCC_CR_PLLRDY)) {
        return false;
    }
    FLASH_ACR = FLASH_ACR_PRFTBE | FLASH_ACR_LATENCY(2u);
    RCC->CFGR |= RCC_CFGR_SW_PLL;
    return stm32_await(&RCC->CFGR, RCC_CFGR_SWS, RCC_CFGR_SWS_PLL);
}

stm32_clocks_t stm32_start_clocks(void)
{
    return_to_hsi(); /* a PLL that a boot loader has left running would ignore new settings */
    if (switch_to_pll()) {
        return (stm32_clocks_t){
            .core_hz = PLL_HZ, .apb1_hz = PLL_HZ / 2u, .apb2_hz = PLL_HZ, .timer_hz = PLL_HZ};
    }
    return_to_hsi();
    return (stm32_clocks_t){.core_hz = STM32_HSI_HZ,
                            .apb1_hz = STM32_HSI_HZ,
                            .apb2_hz = STM32_HSI_HZ,
                            .timer_hz = STM32_HSI_HZ};
}
