/* The registers that the board code uses, with the names of RM0008 and of the ARMv7-M manual. */
#ifndef STM32F1_REGISTERS_H
#define STM32F1_REGISTERS_H

#include <stdint.h>

#if __has_include("stm32f1_moved.h")
#include "stm32f1_moved.h"
#else
#define GPIO_BASE 0x40010800u
#define USART1_BASE 0x40013800u
#endif

typedef struct {
    volatile uint32_t CR, CFGR, CIR, APB2RSTR, APB1RSTR, AHBENR, APB2ENR, APB1ENR, BDCR, CSR;
    volatile uint32_t AHBRSTR, CFGR2;
} rcc_t;

#define RCC ((rcc_t *)0x40021000u)

#define RCC_CR_HSION (1u << 0)
#define RCC_CR_HSIRDY (1u << 1)
#define RCC_CR_HSEON (1u << 16)
#define RCC_CR_HSERDY (1u << 17)
#define RCC_CR_HSEBYP (1u << 18)
#define RCC_CR_CSSON (1u << 19)
#define RCC_CR_PLLON (1u << 24)
#define RCC_CR_PLLRDY (1u << 25)
#define RCC_CR_PLL2ON (1u << 26)
#define RCC_CR_PLL2RDY (1u << 27)
#define RCC_CR_PLL3ON (1u << 28)
#define RCC_CR_PLL3RDY (1u << 29)

#define RCC_CFGR_SW (3u << 0)
#define RCC_CFGR_SW_PLL (2u << 0)
#define RCC_CFGR_SWS (3u << 2)
#define RCC_CFGR_SWS_HSI (0u << 2)
#define RCC_CFGR_SWS_PLL (2u << 2)
#define RCC_CFGR_PPRE1_DIV2 (4u << 8)
#define RCC_CFGR_ADCPRE_DIV6 (2u << 14)
#define RCC_CFGR_PLLSRC_OUTSIDE (1u << 16)
#define RCC_CFGR_PLLXTPRE_DIV2 (1u << 17)
#define RCC_CFGR_PLLMUL(factor) (((factor) - 2u) << 18)

#define RCC_CFGR2_PREDIV1(divisor) (((divisor) - 1u) << 0)
#define RCC_CFGR2_PREDIV2(divisor) (((divisor) - 1u) << 4)
#define RCC_CFGR2_PLL2MUL(factor) (((factor) - 2u) << 8) /* 8 to 14 */
#define RCC_CFGR2_PREDIV1SRC_PLL2 (1u << 16)

#define RCC_APB2ENR_AFIOEN (1u << 0)
#define RCC_APB2ENR_IOPEN(port) (1u << (2u + (port))) /* port A is 0 */
#define RCC_APB2ENR_ADC1EN (1u << 9)
#define RCC_APB2ENR_USART1EN (1u << 14)
#define RCC_APB1ENR_TIMEN(timer) (1u << ((timer) - 2u))    /* 2 to 7 */
#define RCC_APB1ENR_USARTEN(usart) (1u << (15u + (usart))) /* 2 to 5 */

#define RCC_CSR_RMVF (1u << 24)
#define RCC_CSR_IWDGRSTF (1u << 29)

#define FLASH_ACR (*(volatile uint32_t *)0x40022000u)
#define FLASH_ACR_LATENCY(wait_states) ((wait_states) << 0)
#define FLASH_ACR_PRFTBE (1u << 4)

#define AFIO_MAPR (*(volatile uint32_t *)0x40010004u)
#define AFIO_MAPR_USART1_REMAP (1u << 2)
#define AFIO_MAPR_USART2_REMAP (1u << 3)
#define AFIO_MAPR_USART3_REMAP (3u << 4)
#define AFIO_MAPR_TIM_REMAP(timer) (((timer) == 4u ? 1u : 3u) << (4u + 2u * (timer))) /* 2 to 4 */
#define AFIO_MAPR_SWJ_CFG (7u << 24)
#define AFIO_EXTICR ((volatile uint32_t *)0x40010008u)

typedef struct {
    volatile uint32_t IMR, EMR, RTSR, FTSR, SWIER, PR;
} exti_t;

#define EXTI ((exti_t *)0x40010400u)

typedef struct {
    volatile uint32_t CR[2]; /* CRL and CRH */
    volatile uint32_t IDR, ODR, BSRR, BRR, LCKR;
} gpio_t;

#define GPIO(port) ((gpio_t *)(uintptr_t)(GPIO_BASE + 0x400u * (port))) /* port A is 0 */

typedef struct {
    volatile uint32_t SR, DR, BRR, CR1, CR2, CR3, GTPR;
} usart_t;

#define USART1 ((usart_t *)USART1_BASE)
#define USART2 ((usart_t *)0x40004400u)
#define USART3 ((usart_t *)0x40004800u)
#define UART4 ((usart_t *)0x40004C00u)
#define UART5 ((usart_t *)0x40005000u)

#define USART1_IRQ 37u
#define USART2_IRQ 38u
#define USART3_IRQ 39u
#define UART4_IRQ 52u
#define UART5_IRQ 53u

#define USART_SR_PE (1u << 0)
#define USART_SR_FE (1u << 1)
#define USART_SR_NE (1u << 2)
#define USART_SR_ORE (1u << 3)
#define USART_SR_IDLE (1u << 4)
#define USART_SR_RXNE (1u << 5)
#define USART_SR_TC (1u << 6)
#define USART_SR_TXE (1u << 7)

#define USART_CR1_RE (1u << 2)
#define USART_CR1_TE (1u << 3)
#define USART_CR1_IDLEIE (1u << 4)
#define USART_CR1_RXNEIE (1u << 5)
#define USART_CR1_TCIE (1u << 6)
#define USART_CR1_TXEIE (1u << 7)
#define USART_CR1_PS (1u << 9)
#define USART_CR1_PCE (1u << 10)
#define USART_CR1_M (1u << 12)
#define USART_CR1_UE (1u << 13)
#define USART_CR2_TWO_STOP_BITS (2u << 12)
#define USART_CR3_HDSEL (1u << 3)

typedef struct {
    volatile uint32_t CR1, CR2, SMCR, DIER, SR, EGR, CCMR[2], CCER, CNT, PSC, ARR, RCR, CCR[4];
} tim_t;

#define TIM(timer) ((tim_t *)(uintptr_t)(0x40000000u + 0x400u * ((timer) - 2u))) /* 2 to 5 */

#define TIM_CR1_CEN (1u << 0)
#define TIM_CR1_ARPE (1u << 7)
#define TIM_EGR_UG (1u << 0)
#define TIM_CCMR_OCPE (1u << 3)
#define TIM_CCMR_OCM_PWM1 (6u << 4)
#define TIM_CCER_CCE (1u << 0)

typedef struct {
    volatile uint32_t SR, CR1, CR2, SMPR1, SMPR2, JOFR[4], HTR, LTR, SQR1, SQR2, SQR3, JSQR, JDR[4],
        DR;
} adc_t;

#define ADC1 ((adc_t *)0x40012400u)

#define ADC_SR_EOC (1u << 1)
#define ADC_CR2_ADON (1u << 0)
#define ADC_CR2_CAL (1u << 2)
#define ADC_CR2_EXTSEL_SWSTART (7u << 17)
#define ADC_CR2_EXTTRIG (1u << 20)
#define ADC_CR2_SWSTART (1u << 22)
#define ADC_SMPR_28_CYCLES 3u

typedef struct {
    volatile uint32_t KR, PR, RLR, SR;
} iwdg_t;

#define IWDG ((iwdg_t *)0x40003000u)

#define IWDG_KR_UNLOCK 0x5555u
#define IWDG_KR_RELOAD 0xAAAAu
#define IWDG_KR_START 0xCCCCu
#define IWDG_PR_MAX 6u /* the divisor is 4 << PR */
#define IWDG_RLR_MAX 0xFFFu
#define IWDG_SR_PVU (1u << 0)
#define IWDG_SR_RVU (1u << 1)

#define DBGMCU_CR (*(volatile uint32_t *)0xE0042004u)
#define DBGMCU_CR_SLEEP (1u << 0)
#define DBGMCU_CR_IWDG_STOP (1u << 8)

typedef struct {
    volatile uint32_t CSR, RVR, CVR;
} systick_t;

#define SYSTICK ((systick_t *)0xE000E010u)

#define SYSTICK_CSR_ENABLE (1u << 0)
#define SYSTICK_CSR_CORE_CLOCK (1u << 2)

#define NVIC_ISER ((volatile uint32_t *)0xE000E100u)
#define NVIC_ICER ((volatile uint32_t *)0xE000E180u)
#define NVIC_ISPR ((volatile uint32_t *)0xE000E200u)
#define NVIC_ICPR ((volatile uint32_t *)0xE000E280u)
#define NVIC_IPR ((volatile uint8_t *)0xE000E400u)
#define NVIC_STIR (*(volatile uint32_t *)0xE000EF00u)
#define NVIC_PRIORITY_BITS 4u
#define NVIC_WORDS 3u

#define SCB_ICSR (*(volatile uint32_t *)0xE000ED04u)
#define SCB_ICSR_PENDSTCLR (1u << 25)
#define SCB_VTOR (*(volatile uint32_t *)0xE000ED08u)
#define SCB_AIRCR (*(volatile uint32_t *)0xE000ED0Cu)
#define SCB_AIRCR_SYSRESETREQ (1u << 2)
#define SCB_AIRCR_VECTKEY (0x05FAu << 16)

#endif
