/* A small preemptive kernel with the names, arguments and rules of µC/OS-III 3.08.
 * It is not Micrium's code. docs/kernel.md lists the differences. */
#ifndef OS_H
#define OS_H

#include "os_cfg.h"
#include "os_cfg_app.h"

#include "cpu.h"

#ifdef __cplusplus
extern "C" {
#endif

#if OS_CFG_PRIO_MAX < 8 || OS_CFG_PRIO_MAX > 255
#error "OS_CFG_PRIO_MAX must be 8 to 255"
#endif
#if OS_CFG_STK_SIZE_MIN < 32
#error "OS_CFG_STK_SIZE_MIN must be at least 32 words, half of which hold a task's registers"
#endif
#if OS_CFG_IDLE_TASK_STK_SIZE < OS_CFG_STK_SIZE_MIN
#error "OS_CFG_IDLE_TASK_STK_SIZE must be at least OS_CFG_STK_SIZE_MIN"
#endif
#if OS_CFG_TICK_RATE_HZ < 1
#error "OS_CFG_TICK_RATE_HZ must be at least 1"
#endif

typedef uint16_t OS_MEM_QTY;
typedef uint16_t OS_MEM_SIZE;
typedef uint16_t OS_MSG_QTY;
typedef uint16_t OS_MSG_SIZE;
typedef uint8_t OS_NESTING_CTR;
typedef uint32_t OS_OBJ_TYPE;
typedef uint16_t OS_OPT;
typedef uint8_t OS_PRIO;
typedef uint32_t OS_SEM_CTR;
typedef uint8_t OS_STATE;
typedef uint32_t OS_TICK;

#define OS_STATE_OS_STOPPED 0u
#define OS_STATE_OS_RUNNING 1u

#define OS_OPT_NONE 0x0000u

#define OS_OPT_PEND_BLOCKING 0x0000u
#define OS_OPT_PEND_NON_BLOCKING 0x8000u

#define OS_OPT_POST_NONE 0x0000u
#define OS_OPT_POST_1 0x0000u
#define OS_OPT_POST_FIFO 0x0000u
#define OS_OPT_POST_LIFO 0x0010u
#define OS_OPT_POST_NO_SCHED 0x8000u

#define OS_OPT_TASK_NONE 0x0000u
#define OS_OPT_TASK_STK_CHK 0x0001u
#define OS_OPT_TASK_STK_CLR 0x0002u

#define OS_OPT_TIME_DLY 0x0000u
#define OS_OPT_TIME_TIMEOUT 0x0002u
#define OS_OPT_TIME_MATCH 0x0004u
#define OS_OPT_TIME_PERIODIC 0x0008u

/* The numbers are those of µC/OS-III, so that a logged error reads the same with either kernel. */
typedef enum {
    OS_ERR_NONE = 0,
    OS_ERR_CREATE_ISR = 12001,
    OS_ERR_MEM_CREATE_ISR = 22201,
    OS_ERR_MEM_FULL = 22202,
    OS_ERR_MEM_INVALID_P_ADDR = 22203,
    OS_ERR_MEM_INVALID_BLKS = 22204,
    OS_ERR_MEM_INVALID_P_BLK = 22206,
    OS_ERR_MEM_INVALID_P_MEM = 22207,
    OS_ERR_MEM_INVALID_SIZE = 22209,
    OS_ERR_MEM_NO_FREE_BLKS = 22210,
    OS_ERR_MSG_POOL_EMPTY = 22301,
    OS_ERR_MUTEX_NOT_OWNER = 22401,
    OS_ERR_MUTEX_OWNER = 22402,
    OS_ERR_MUTEX_NESTING = 22403,
    OS_ERR_MUTEX_OVF = 22404,
    OS_ERR_OBJ_CREATED = 24001,
    OS_ERR_OBJ_PTR_NULL = 24003,
    OS_ERR_OBJ_TYPE = 24004,
    OS_ERR_OPT_INVALID = 24101,
    OS_ERR_OS_NOT_RUNNING = 24201,
    OS_ERR_OS_RUNNING = 24202,
    OS_ERR_OS_NOT_INIT = 24203,
    OS_ERR_OS_NO_APP_TASK = 24204,
    OS_ERR_PEND_ISR = 25006,
    OS_ERR_PEND_WOULD_BLOCK = 25008,
    OS_ERR_POST_ISR = 25102,
    OS_ERR_PRIO_INVALID = 25203,
    OS_ERR_PTR_INVALID = 25301,
    OS_ERR_Q_MAX = 26003,
    OS_ERR_Q_SIZE = 26004,
    OS_ERR_SEM_OVF = 28101,
    OS_ERR_STATE_INVALID = 28205,
    OS_ERR_STK_INVALID = 28207,
    OS_ERR_STK_SIZE_INVALID = 28208,
    OS_ERR_STK_LIMIT_INVALID = 28209,
    OS_ERR_TASK_CREATE_ISR = 29002,
    OS_ERR_TASK_INVALID = 29007,
    OS_ERR_TASK_NO_MORE_TCB = 29008,
    OS_ERR_TASK_NOT_EXIST = 29010,
    OS_ERR_TASK_OPT = 29012,
    OS_ERR_TASK_STK_CHK_ISR = 29017,
    OS_ERR_TCB_INVALID = 29101,
    OS_ERR_TIME_DLY_ISR = 29301,
    OS_ERR_TIME_ZERO_DLY = 29310,
    OS_ERR_TIMEOUT = 29401
} OS_ERR;

/* Applications allocate the structures below. Of their fields, only NamePtr and OS_MEM's NbrMax
 * and NbrFree can be read with either kernel. */
typedef struct os_tcb OS_TCB;
typedef struct os_mutex OS_MUTEX;
typedef struct os_msg OS_MSG;

typedef void (*OS_TASK_PTR)(void *p_arg);
typedef void (*OS_APP_HOOK_VOID)(void);
typedef void (*OS_APP_HOOK_TCB)(OS_TCB *p_tcb);

/* The first member of everything that tasks can wait for. */
typedef struct {
    OS_OBJ_TYPE Type;
    OS_TCB *Waiters; /* a ring, by priority and then by arrival */
} OS_PEND_OBJ;

struct os_tcb {
    void *ContextPtr; /* the port's; first, for its assembly code */
    OS_OBJ_TYPE Type;
    OS_PRIO Prio; /* BasePrio, or a higher one inherited through a mutex */
    OS_PRIO BasePrio;
    OS_STATE State;
    CPU_BOOLEAN TimedOut;
    OS_OPT Opt;
    OS_MSG_SIZE MsgSize;
    void *MsgPtr;    /* handed over by a post while the task waited */
    OS_TCB *NextPtr; /* in a ring of ready tasks or of waiters */
    OS_TCB *PrevPtr;
    OS_PEND_OBJ *PendObjPtr; /* whose ring of waiters that is, if any */
    OS_TCB *TickNextPtr;
    OS_TCB **TickLinkPtr; /* what points to this task in the time-out list; null outside it */
    OS_TICK TickDelta;    /* ticks after the task before it in that list */
    OS_TICK TickCtrPrev;  /* when the latest periodic delay ends */
    OS_SEM_CTR SemCtr;
    OS_MUTEX *HeldMutexPtr;
    CPU_STK *StkBasePtr;
    CPU_STK_SIZE StkSize;
    CPU_CHAR *NamePtr;
};

typedef struct {
    OS_PEND_OBJ Obj;
    OS_SEM_CTR Ctr;
    CPU_CHAR *NamePtr;
} OS_SEM;

struct os_mutex {
    OS_PEND_OBJ Obj;
    OS_TCB *OwnerTCBPtr;
    OS_MUTEX *NextHeldPtr;
    OS_NESTING_CTR OwnerNestingCtr;
    CPU_CHAR *NamePtr;
};

struct os_msg {
    OS_MSG *NextPtr;
    void *MsgPtr;
    OS_MSG_SIZE MsgSize;
};

typedef struct {
    OS_PEND_OBJ Obj;
    OS_MSG *FirstPtr;
    OS_MSG *LastPtr; /* stale while the queue is empty */
    OS_MSG_QTY Room;
    CPU_CHAR *NamePtr;
} OS_Q;

typedef struct {
    OS_OBJ_TYPE Type;
    void *FreeListPtr;
    OS_MEM_QTY NbrMax;
    OS_MEM_QTY NbrFree;
    CPU_CHAR *NamePtr;
} OS_MEM;

extern OS_TCB *OSTCBCurPtr;
extern OS_TICK OSTickCtr;
extern OS_STATE OSRunning;
extern OS_NESTING_CTR OSIntNestingCtr;

/* OSInit() clears the hooks, so set them after it. */
extern OS_APP_HOOK_VOID OS_AppIdleTaskHookPtr;
extern OS_APP_HOOK_TCB OS_AppTaskReturnHookPtr;

void OSInit(OS_ERR *p_err);
void OSStart(OS_ERR *p_err);
void OSSched(void);
void OSIntEnter(void);
void OSIntExit(void);

/* There are no task queues, time slices or extensions: q_size, time_quanta and p_ext are unused. */
void OSTaskCreate(OS_TCB *p_tcb, CPU_CHAR *p_name, OS_TASK_PTR p_task, void *p_arg, OS_PRIO prio,
                  CPU_STK *p_stk_base, CPU_STK_SIZE stk_limit, CPU_STK_SIZE stk_size,
                  OS_MSG_QTY q_size, OS_TICK time_quanta, void *p_ext, OS_OPT opt, OS_ERR *p_err);
void OSTaskStkChk(OS_TCB *p_tcb, CPU_STK_SIZE *p_free, CPU_STK_SIZE *p_used, OS_ERR *p_err);

/* In every pend, a timeout of 0 waits for ever, and p_ts is unused. */
OS_SEM_CTR OSTaskSemPend(OS_TICK timeout, OS_OPT opt, CPU_TS *p_ts, OS_ERR *p_err);
OS_SEM_CTR OSTaskSemPost(OS_TCB *p_tcb, OS_OPT opt, OS_ERR *p_err);

void OSSemCreate(OS_SEM *p_sem, CPU_CHAR *p_name, OS_SEM_CTR cnt, OS_ERR *p_err);
OS_SEM_CTR OSSemPend(OS_SEM *p_sem, OS_TICK timeout, OS_OPT opt, CPU_TS *p_ts, OS_ERR *p_err);
OS_SEM_CTR OSSemPost(OS_SEM *p_sem, OS_OPT opt, OS_ERR *p_err);

void OSMutexCreate(OS_MUTEX *p_mutex, CPU_CHAR *p_name, OS_ERR *p_err);
void OSMutexPend(OS_MUTEX *p_mutex, OS_TICK timeout, OS_OPT opt, CPU_TS *p_ts, OS_ERR *p_err);
void OSMutexPost(OS_MUTEX *p_mutex, OS_OPT opt, OS_ERR *p_err);

void OSQCreate(OS_Q *p_q, CPU_CHAR *p_name, OS_MSG_QTY max_qty, OS_ERR *p_err);
void *OSQPend(OS_Q *p_q, OS_TICK timeout, OS_OPT opt, OS_MSG_SIZE *p_msg_size, CPU_TS *p_ts,
              OS_ERR *p_err);
void OSQPost(OS_Q *p_q, void *p_void, OS_MSG_SIZE msg_size, OS_OPT opt, OS_ERR *p_err);

void OSMemCreate(OS_MEM *p_mem, CPU_CHAR *p_name, void *p_addr, OS_MEM_QTY n_blks,
                 OS_MEM_SIZE blk_size, OS_ERR *p_err);
void *OSMemGet(OS_MEM *p_mem, OS_ERR *p_err);
void OSMemPut(OS_MEM *p_mem, void *p_blk, OS_ERR *p_err);

void OSTimeDly(OS_TICK dly, OS_OPT opt, OS_ERR *p_err);
OS_TICK OSTimeGet(OS_ERR *p_err);
void OSTimeSet(OS_TICK ticks, OS_ERR *p_err);
void OSTimeTick(void);

#ifdef __cplusplus
}
#endif

#endif
