# The chips that a board can have, from RM0008 and their datasheets. A package may lack some pins.
stm32f103xb: &medium_density
  description: The STM32F103x8 and xB
  # Folders beside this file: the family's, then the one that starts this chip's clocks.
  drivers: [stm32f1, stm32f103]
  openocd_target: stm32f1x
  flash_start: 0x08000000
  flash_page_bytes: 1024
  ram_start: 0x20000000
  ports: ABCDE
  debug_pins: [PA13, PA14]
  internal_hz: 8000000
  max_core_hz: 72000000
  outside_hz: [4000000, 16000000]
  plls:
    - {divisors: [1, 2], input_hz: [1000000, 25000000], multipliers: [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16]}
  # Each has its bus's divisor, and the TX and RX pins for each value of its field in AFIO_MAPR.
  usarts: &three_usarts
    USART1: {bus_divisor: 1, pins: {0: PA9 PA10, 1: PB6 PB7}}
    USART2: {bus_divisor: 2, pins: {0: PA2 PA3, 1: PD5 PD6}}
    USART3: {bus_divisor: 2, pins: {0: PB10 PB11, 1: PC10 PC11, 3: PD8 PD9}}
  # Likewise, the pins of channels 1 to 4.
  timers:
    2: {0: PA0 PA1 PA2 PA3, 3: PA15 PB3 PB10 PB11}
    3: {0: PA6 PA7 PB0 PB1, 3: PC6 PC7 PC8 PC9}
    4: {0: PB6 PB7 PB8 PB9, 1: PD12 PD13 PD14 PD15}
  # These two go by number, from 0. A - is reserved.
  analog_channels: PA0 PA1 PA2 PA3 PA4 PA5 PA6 PA7 PB0 PB1 PC0 PC1 PC2 PC3 PC4 PC5
  vectors:
    - &first_vectors >-
      WWDG PVD TAMPER RTC FLASH RCC EXTI0 EXTI1 EXTI2 EXTI3 EXTI4 DMA1_Channel1 DMA1_Channel2
      DMA1_Channel3 DMA1_Channel4 DMA1_Channel5 DMA1_Channel6 DMA1_Channel7 ADC1_2
    - USB_HP_CAN1_TX USB_LP_CAN1_RX0
    - &middle_vectors >-
      CAN1_RX1 CAN1_SCE EXTI9_5 TIM1_BRK TIM1_UP TIM1_TRG_COM TIM1_CC TIM2 TIM3 TIM4 I2C1_EV I2C1_ER
      I2C2_EV I2C2_ER SPI1 SPI2 USART1 USART2 USART3 EXTI15_10 RTC_Alarm
    - USBWakeUp

stm32f103xe:
  <<: *medium_density
  description: The STM32F103xC, xD and xE
  flash_page_bytes: 2048
  ports: ABCDEFG
  usarts: &five_usarts
    <<: *three_usarts
    UART4: {bus_divisor: 2, pins: {0: PC10 PC11}}
    UART5: {bus_divisor: 2, pins: {0: PC12 PD2}}
  vectors:
    - *first_vectors
    - USB_HP_CAN1_TX USB_LP_CAN1_RX0
    - *middle_vectors
    - USBWakeUp TIM8_BRK TIM8_UP TIM8_TRG_COM TIM8_CC ADC3 FSMC SDIO TIM5 SPI3 UART4 UART5 TIM6 TIM7
    - DMA2_Channel1 DMA2_Channel2 DMA2_Channel3 DMA2_Channel4_5

stm32f107xc:
  <<: *medium_density
  description: The STM32F105 and STM32F107
  drivers: [stm32f1, stm32f107]
  flash_page_bytes: 2048
  outside_hz: [3000000, 25000000]
  # PLL2 may feed the main one.
  plls:
    - {divisors: &to_16 [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16], input_hz: [3000000, 5000000], multipliers: [8, 9, 10, 11, 12, 13, 14], output_hz: [40000000, 74000000]}
    - {divisors: *to_16, input_hz: [3000000, 12000000], multipliers: [4, 5, 6, 7, 8, 9]}
  usarts: *five_usarts
  vectors:
    - *first_vectors
    - CAN1_TX CAN1_RX0
    - *middle_vectors
    - OTG_FS_WKUP - - - - - - - TIM5 SPI3 UART4 UART5 TIM6 TIM7
    - DMA2_Channel1 DMA2_Channel2 DMA2_Channel3 DMA2_Channel4 DMA2_Channel5
    - ETH ETH_WKUP CAN2_TX CAN2_RX0 CAN2_RX1 CAN2_SCE OTG_FS
