/* The clock tree: the PLL as the board's description gives it, or else the internal 8 MHz.
 * For the one file in each chip's folder. */
#ifndef STM32F1_CLOCK_H
#define STM32F1_CLOCK_H

#include "board_cfg.h"
#include "stm32f1.h"

#define HZ_PER_WAIT_STATE 24000000u

/* That file defines it: sets up what lies between the running source and the PLL. */
static bool feed_pll(void);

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
static void return_to_hsi(uint32_t other_plls)
{
    (void)start_oscillator(RCC_CR_HSION, RCC_CR_HSIRDY);
    RCC->CFGR &= ~RCC_CFGR_SW;
    (void)stm32_await(&RCC->CFGR, RCC_CFGR_SWS, RCC_CFGR_SWS_HSI);

    /* An oscillator cannot be stopped while it feeds another. */
    stop_oscillator(RCC_CR_PLLON, RCC_CR_PLLRDY);
    stop_oscillator(other_plls, other_plls << 1);
    stop_oscillator(RCC_CR_HSEON | RCC_CR_CSSON, RCC_CR_HSERDY);
    RCC->CR &= ~RCC_CR_HSEBYP;
    RCC->CFGR = 0;
}

static bool start_source(void)
{
    if (BOARD_CLOCK_IS_INTERNAL) {
        return true;
    }
    if (BOARD_CLOCK_IS_OSCILLATOR) {
        RCC->CR |= RCC_CR_HSEBYP;
    }
    RCC->CFGR |= RCC_CFGR_PLLSRC_OUTSIDE;
    return start_oscillator(RCC_CR_HSEON, RCC_CR_HSERDY);
}

static bool switch_to_pll(void)
{
    /* APB1 may run at 36 MHz and the ADCs at 14. */
    RCC->CFGR = RCC_CFGR_PLLMUL(BOARD_PLL_MULTIPLIER) | RCC_CFGR_PPRE1_DIV2 | RCC_CFGR_ADCPRE_DIV6;
    if (!start_source() || !feed_pll() || !start_oscillator(RCC_CR_PLLON, RCC_CR_PLLRDY)) {
        return false;
    }
    FLASH_ACR = FLASH_ACR_PRFTBE | FLASH_ACR_LATENCY((BOARD_CORE_HZ - 1u) / HZ_PER_WAIT_STATE);
    RCC->CFGR |= RCC_CFGR_SW_PLL;
    return stm32_await(&RCC->CFGR, RCC_CFGR_SWS, RCC_CFGR_SWS_PLL);
}

/* `other_plls` are their enable bits in RCC_CR. Each one's ready flag is the next bit. */
static stm32_clocks_t run_from_pll(uint32_t other_plls)
{
    return_to_hsi(other_plls); /* a PLL that a boot loader left running would ignore new settings */
    if (switch_to_pll()) {
        return (stm32_clocks_t){.core_hz = BOARD_CORE_HZ,
                                .apb1_hz = BOARD_CORE_HZ / 2u,
                                .apb2_hz = BOARD_CORE_HZ,
                                .timer_hz = BOARD_CORE_HZ};
    }
    return_to_hsi(other_plls);
    return (stm32_clocks_t){.core_hz = STM32_HSI_HZ,
                            .apb1_hz = STM32_HSI_HZ,
                            .apb2_hz = STM32_HSI_HZ,
                            .timer_hz = STM32_HSI_HZ};
}

#endif
