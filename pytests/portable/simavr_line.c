/* Runs an ATmega328P image under simavr for a time, and prints how deep its stack has been.
 * Its UART receives standard input, and sends to a file. */
#include <stdio.h>
#include <stdlib.h>

#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>

#define HZ 16000000u

static void on_sent(avr_irq_t *irq, uint32_t byte, void *line)
{
    (void)irq;
    fputc((int)byte, line);
}

/* The arguments are the image, the milliseconds to run, the microseconds a byte, and that file. */
int main(int count, char **arguments)
{
    static elf_firmware_t image;
    avr_t *avr = avr_make_mcu_by_name("atmega328p");
    FILE *line = count == 5 ? fopen(arguments[4], "wb") : NULL;
    if (line == NULL || elf_read_firmware(arguments[1], &image) != 0 || avr_init(avr) != 0) {
        return 1;
    }
    image.frequency = HZ;
    avr_load_firmware(avr, &image);

    uint32_t flags = 0; /* no echo on the console, and no sleeping while it polls */
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &flags);
    const uint32_t uart = AVR_IOCTL_UART_GETIRQ('0');
    avr_irq_register_notify(avr_io_getirq(avr, uart, UART_IRQ_OUTPUT), on_sent, line);

    const uint64_t end = strtoull(arguments[2], NULL, 10) * (HZ / 1000);
    const uint64_t byte_cycles = strtoull(arguments[3], NULL, 10) * (HZ / 1000000);
    uint64_t next_byte = HZ / 200;
    unsigned lowest = avr->ramend;
    while (avr->cycle < end && avr_run(avr) < cpu_Done) {
        const unsigned stack = (unsigned)(avr->data[R_SPH] << 8 | avr->data[R_SPL]);
        /* Interrupts are off while the pointer's two halves disagree. */
        lowest = stack < lowest && avr->sreg[S_I] ? stack : lowest;
        if (avr->cycle >= next_byte) {
            const int byte = getchar();
            if (byte != EOF) {
                avr_raise_irq(avr_io_getirq(avr, uart, UART_IRQ_INPUT), (uint32_t)byte);
            }
            next_byte = byte == EOF ? UINT64_MAX : next_byte + byte_cycles;
        }
    }
    printf("stack %u\n", avr->ramend - lowest);
    return fclose(line) != 0 || avr->state == cpu_Crashed;
}
