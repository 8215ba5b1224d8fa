/* QEMU's netduino2 has USART1 where an STM32F1 has port C. Its ports, elsewhere, do nothing. */
#ifndef STM32F1_MOVED_H
#define STM32F1_MOVED_H

#define GPIO_BASE 0x40020000u
#define USART1_BASE 0x40011000u

#endif
