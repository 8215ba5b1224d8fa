#include "sensor.h"

#include "stm32f1.h"

uint32_t low_bits(uint32_t word);

void sensor_start(void)
{
    stm32_enable_clock(&RCC->APB2ENR, RCC_APB2ENR_ADC1EN);
}

uint16_t sensor_read(void)
{
    return (uint16_t)low_bits(ADC1->DR);
}
