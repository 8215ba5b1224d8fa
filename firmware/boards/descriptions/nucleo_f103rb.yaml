description: ST's Nucleo-F103RB
chip: stm32f103xb
flash_kb: 128
ram_kb: 20
oscillator_hz: 8000000 # from the ST-Link
pins: [PA0-PA15, PB0-PB15, PC0-PC15, PD2]
console: {usart: 2, tx: PA2, rx: PA3}
probe: stlink
wired:
  - {pins: PA5, to: an LED, suits: output}
  - {pins: PB3, to: the ST-Link's trace input}
  - {pins: PC13, to: the blue button, suits: [button, input]}
  - {pins: [PC14, PC15], to: the 32 kHz crystal}
