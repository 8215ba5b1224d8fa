/* PWM on TIM2 to TIM4. */
#include "board_io.h"
#include "stm32f1.h"

#define MAX_PERIOD 0xFFFFu /* one short of the counter's, so that a full duty fits in CCR */

void board_pwm_remap(unsigned timer, unsigned remap)
{
    stm32_remap(AFIO_MAPR_TIM_REMAP(timer), remap);
}

void board_pwm_open(const board_pwm_t *pwm)
{
    stm32_enable_clock(&RCC->APB1ENR, RCC_APB1ENR_TIMEN(pwm->timer));
    tim_t *timer = TIM(pwm->timer);
    const unsigned index = pwm->channel - 1u;
    const uint32_t counts = stm32_clocks.timer_hz / pwm->hz;
    const uint32_t divisor = (counts + MAX_PERIOD - 1) / MAX_PERIOD;

    timer->PSC = divisor - 1;
    timer->ARR = counts / divisor - 1;
    timer->CCR[index] = 0;
    timer->CCMR[index / 2] |= (TIM_CCMR_OCM_PWM1 | TIM_CCMR_OCPE) << (index % 2 * 8);
    timer->CCER |= TIM_CCER_CCE << (index * 4);
    timer->EGR = TIM_EGR_UG;
    timer->CR1 = TIM_CR1_ARPE | TIM_CR1_CEN;
    stm32_pin_set_up(pwm->pin, STM32_PIN_PERIPHERAL_OUTPUT);
}

void board_pwm_set(const board_pwm_t *pwm, uint16_t per_mille)
{
    tim_t *timer = TIM(pwm->timer);
    const uint32_t duty = per_mille < BOARD_FULL_DUTY ? per_mille : BOARD_FULL_DUTY;
    timer->CCR[pwm->channel - 1] = (timer->ARR + 1) * duty / BOARD_FULL_DUTY;
}
