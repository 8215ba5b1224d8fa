/* Digital outputs, inputs and buttons. */
#include "board_io.h"
#include "stm32f1.h"

void board_output_open(const board_switch_t *output)
{
    stm32_pin_set_up(output->pin,
                     output->is_active_low ? STM32_PIN_OUTPUT_HIGH : STM32_PIN_OUTPUT_LOW);
}

void board_output_set(const board_switch_t *output, bool is_on)
{
    const bool is_high = is_on != output->is_active_low;
    stm32_pin_port(output->pin)->BSRR = stm32_pin_mask(output->pin) << (is_high ? 0 : 16);
}

void board_input_open(const board_switch_t *input, board_pull_t pull)
{
    static const stm32_pin_mode_t modes[] = {
        [BOARD_PULL_NONE] = STM32_PIN_INPUT,
        [BOARD_PULL_DOWN] = STM32_PIN_INPUT_PULL_DOWN,
        [BOARD_PULL_UP] = STM32_PIN_INPUT_PULL_UP,
    };
    stm32_pin_set_up(input->pin, modes[pull]);
}

bool board_input_read(const board_switch_t *input)
{
    const bool is_high = (stm32_pin_port(input->pin)->IDR & stm32_pin_mask(input->pin)) != 0;
    return is_high != input->is_active_low;
}

/* The EXTI's pending bit remembers an edge. Its interrupt stays off in the NVIC. */
void board_button_open(const board_switch_t *button)
{
    const unsigned line = button->pin % 16u;
    const uint32_t mask = stm32_pin_mask(button->pin);
    board_input_open(button, button->is_active_low ? BOARD_PULL_UP : BOARD_PULL_DOWN);
    stm32_enable_clock(&RCC->APB2ENR, RCC_APB2ENR_AFIOEN);
    AFIO_EXTICR[line / 4] |= (button->pin / 16u) << (line % 4 * 4);
    *(button->is_active_low ? &EXTI->FTSR : &EXTI->RTSR) |= mask;
    EXTI->IMR |= mask;
    EXTI->PR = mask;
}

bool board_button_take_press(const board_switch_t *button)
{
    const uint32_t pending = EXTI->PR & stm32_pin_mask(button->pin);
    EXTI->PR = pending;
    return pending != 0;
}
