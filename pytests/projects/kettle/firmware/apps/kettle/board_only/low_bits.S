    .syntax unified
    .global low_bits
    .type low_bits, %function
low_bits:
    ubfx r0, r0, #0, #12
    bx lr
