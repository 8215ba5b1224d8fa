/* Single conversions on ADC1. */
#include "board_io.h"
#include "os.h"
#include "stm32f1.h"

#define POWER_UP_US 2u
#define CONVERSION_US 50u /* one takes 11 at most, on the fallback clock */

static void power_up(void)
{
    stm32_enable_clock(&RCC->APB2ENR, RCC_APB2ENR_ADC1EN);
    ADC1->CR2 = ADC_CR2_ADON | ADC_CR2_EXTSEL_SWSTART | ADC_CR2_EXTTRIG;
    stm32_delay_us(POWER_UP_US);
    ADC1->CR2 |= ADC_CR2_CAL;
    (void)stm32_await(&ADC1->CR2, ADC_CR2_CAL, 0); /* without it, readings are a little off */
}

void board_analog_open(const board_analog_t *input)
{
    if ((RCC->APB2ENR & RCC_APB2ENR_ADC1EN) == 0) {
        power_up();
    }
    volatile uint32_t *times = input->channel < 10 ? &ADC1->SMPR2 : &ADC1->SMPR1;
    *times |= ADC_SMPR_28_CYCLES << (input->channel % 10u * 3u);
    stm32_pin_set_up(input->pin, STM32_PIN_ANALOG);
}

uint16_t board_analog_read(const board_analog_t *input)
{
    CPU_SR_ALLOC();
    CPU_CRITICAL_ENTER(); /* all inputs share the converter */
    ADC1->SQR3 = input->channel;
    ADC1->SR = ~ADC_SR_EOC; /* the calibration, or a conversion that came late, may have set it */
    ADC1->CR2 |= ADC_CR2_SWSTART;
    (void)stm32_await_us(&ADC1->SR, ADC_SR_EOC, ADC_SR_EOC, CONVERSION_US);
    const uint16_t value = (uint16_t)ADC1->DR;
    CPU_CRITICAL_EXIT();
    return value;
}
