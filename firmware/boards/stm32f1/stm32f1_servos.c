/* Dynamixel protocol 1.0 at 1 Mbaud, polled, on USART3's TX pin alone, which needs a pull-up. */
#include <stddef.h>

#include "board_cfg.h"
#include "board_servos.h"
#include "stm32f1.h"

#define BAUD 1000000u
#define BYTE_TIMEOUT_US 1000u /* a servo answers after 500 */

enum {
    SYNC = 0xFF,
    READ = 2,
    WRITE = 3,
    PRESENT_POSITION = 36
};

static const uint8_t registers[] = {
    [BOARD_SERVO_TORQUE] = 24,
    [BOARD_SERVO_GOAL] = 30,
    [BOARD_SERVO_SPEED_LIMIT] = 32,
    [BOARD_SERVO_LOAD_LIMIT] = 34,
};

void board_servos_open(void)
{
    stm32_enable_clock(&RCC->APB1ENR, RCC_APB1ENR_USARTEN(3));
    stm32_remap(AFIO_MAPR_USART3_REMAP, BOARD_SERVO_REMAP);
    USART3->BRR = stm32_baud_divisor(stm32_clocks.apb1_hz, BAUD);
    USART3->CR3 = USART_CR3_HDSEL;
    USART3->CR1 = USART_CR1_UE | USART_CR1_TE | USART_CR1_RE;
    stm32_pin_set_up(BOARD_SERVO_PIN, STM32_PIN_PERIPHERAL_OPEN_DRAIN);
}

static bool receive(uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        if (!stm32_await_us(&USART3->SR, USART_SR_RXNE, USART_SR_RXNE, BYTE_TIMEOUT_US)) {
            return false;
        }
        bytes[i] = (uint8_t)USART3->DR;
    }
    return true;
}

static uint8_t checksum(const uint8_t *packet, size_t size)
{
    unsigned sum = 0;
    for (size_t i = 2; i < size - 1; i++) {
        sum += packet[i];
    }
    return (uint8_t)~sum;
}

/* Fills in the length and the checksum. On one wire, each byte comes back as it goes out. */
static void send(uint8_t *packet, size_t size)
{
    packet[3] = (uint8_t)(size - 4);
    packet[size - 1] = checksum(packet, size);
    (void)USART3->SR;
    (void)USART3->DR; /* whatever is left of a late answer */
    for (size_t i = 0; i < size; i++) {
        uint8_t echo;
        USART3->DR = packet[i];
        if (!receive(&echo, 1)) {
            return;
        }
    }
}

static bool receive_status(uint8_t servo, uint8_t *packet, size_t size)
{
    return receive(packet, size) && packet[0] == SYNC && packet[1] == SYNC && packet[2] == servo &&
           packet[3] == size - 4 && packet[size - 1] == checksum(packet, size);
}

void board_servo_set(uint8_t servo, board_servo_setting_t setting, uint16_t value)
{
    uint8_t packet[9] = {
        SYNC, SYNC, servo, 0, WRITE, registers[setting], (uint8_t)value, (uint8_t)(value >> 8)};
    send(packet, setting == BOARD_SERVO_TORQUE ? 8 : 9);
    if (servo != BOARD_ALL_SERVOS) {
        (void)receive_status(servo, packet, 6); /* only to let it pass */
    }
}

bool board_servo_read_position(uint8_t servo, uint16_t *position)
{
    uint8_t packet[8] = {SYNC, SYNC, servo, 0, READ, PRESENT_POSITION, sizeof *position};
    send(packet, sizeof packet);
    if (!receive_status(servo, packet, sizeof packet)) {
        return false;
    }
    *position = (uint16_t)(packet[5] | packet[6] << 8);
    return true;
}
