/* The CPU_ types and critical sections that code written for µC/OS-III expects. */
#ifndef CPU_H
#define CPU_H

#include <stdint.h>

#include "cpu_cfg.h"

typedef char CPU_CHAR;
typedef uint8_t CPU_BOOLEAN;
typedef uint8_t CPU_INT08U;
typedef int8_t CPU_INT08S;
typedef uint16_t CPU_INT16U;
typedef int16_t CPU_INT16S;
typedef uint32_t CPU_INT32U;
typedef int32_t CPU_INT32S;
typedef uint64_t CPU_INT64U;
typedef int64_t CPU_INT64S;
typedef uintptr_t CPU_ADDR;
typedef uint32_t CPU_DATA;
typedef uint32_t CPU_SR;
typedef uint32_t CPU_STK;
typedef uint32_t CPU_STK_SIZE; /* in CPU_STK words */
typedef uint32_t CPU_TS;

/* The port supplies CPU_SR_Save() and CPU_SR_Restore(). */
#define CPU_SR_ALLOC() CPU_SR cpu_sr = 0
#define CPU_CRITICAL_ENTER() ((void)(cpu_sr = CPU_SR_Save()))
#define CPU_CRITICAL_EXIT() CPU_SR_Restore(cpu_sr)

#ifdef __cplusplus
extern "C" {
#endif

void CPU_Init(void);

#include "os_cpu.h"

#ifdef __cplusplus
}
#endif

#endif
