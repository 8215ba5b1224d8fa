description: Micrium's µC/Eval-STM32F107
chip: stm32f107xc
flash_kb: 256
ram_kb: 64
crystal_hz: 25000000
pins: [PA0-PA15, PB0-PB15, PC0-PC15, PD0-PD15, PE0-PE15]
console: {usart: 2, tx: PD5, rx: PD6}
probe: jlink
wired:
  - {pins: [PA0-PA3, PB8, PB10-PB13, PC1-PC3, PD8-PD12, PE5], to: the Ethernet PHY}
  - {pins: [PA5-PA8, PE6], to: the SD socket}
  - {pins: [PA9-PA12, PE1], to: the USB port}
  - {pins: [PA15, PB3, PB4], to: the J-Link's JTAG lines}
  - {pins: PB2, to: the BOOT1 jumper}
  - {pins: PB5-PB7, to: the temperature sensor}
  - {pins: [PC14, PC15], to: the 32 kHz crystal}
  - {pins: [PD0, PD1], to: the CAN transceiver}
  - {pins: PD3, to: the serial port's CTS, suits: input}
  - {pins: PD4, to: the serial port's RTS, suits: output}
  - {pins: PD13-PD15, to: an LED, suits: [output, pwm]}
