/* Message queues. All of them draw on one pool of entries. */
#include "os_internal.h"

#if OS_CFG_MSG_POOL_SIZE < 1 || OS_CFG_MSG_POOL_SIZE > 65535
#error "OS_CFG_MSG_POOL_SIZE must be 1 to 65535"
#endif

static OS_MSG msg_pool[OS_CFG_MSG_POOL_SIZE];
static OS_MSG *free_msgs;

OS_INLINE void free_msg(OS_MSG *msg)
{
    msg->NextPtr = free_msgs;
    free_msgs = msg;
}

void os_msg_pool_init(void)
{
    for (size_t i = 0; i < OS_CFG_MSG_POOL_SIZE; i++) {
        free_msg(&msg_pool[i]);
    }
}

OS_INLINE OS_ERR enqueue(OS_Q *queue, void *message, OS_MSG_SIZE size, OS_OPT opt)
{
    if (queue->Room == 0) {
        return OS_ERR_Q_MAX;
    }
    OS_MSG *msg = free_msgs;
    if (msg == NULL) {
        return OS_ERR_MSG_POOL_EMPTY;
    }
    free_msgs = msg->NextPtr;
    queue->Room--;

    msg->NextPtr = NULL;
    msg->MsgPtr = message;
    msg->MsgSize = size;
    if (queue->FirstPtr == NULL) {
        queue->FirstPtr = msg;
        queue->LastPtr = msg;
    } else if ((opt & OS_OPT_POST_LIFO) != 0) {
        msg->NextPtr = queue->FirstPtr;
        queue->FirstPtr = msg;
    } else {
        queue->LastPtr->NextPtr = msg;
        queue->LastPtr = msg;
    }
    return OS_ERR_NONE;
}

OS_INLINE void *dequeue(OS_Q *queue, OS_MSG_SIZE *size)
{
    OS_MSG *msg = queue->FirstPtr;
    queue->FirstPtr = msg->NextPtr;
    queue->Room++;
    free_msg(msg);
    *size = msg->MsgSize;
    return msg->MsgPtr;
}

void OSQCreate(OS_Q *p_q, CPU_CHAR *p_name, OS_MSG_QTY max_qty, OS_ERR *p_err)
{
    *p_err = max_qty == 0 ? OS_ERR_Q_SIZE : os_check_create(p_q, OS_TAG_Q);
    if (*p_err != OS_ERR_NONE) {
        return;
    }
    CPU_SR_ALLOC();
    CPU_CRITICAL_ENTER();
    *p_q = (OS_Q){.Obj.Type = OS_TAG_Q, .Room = max_qty, .NamePtr = p_name};
    CPU_CRITICAL_EXIT();
}

void *OSQPend(OS_Q *p_q, OS_TICK timeout, OS_OPT opt, OS_MSG_SIZE *p_msg_size, CPU_TS *p_ts,
              OS_ERR *p_err)
{
    (void)p_ts;
    *p_err = p_msg_size == NULL ? OS_ERR_PTR_INVALID : os_check_pend(p_q, OS_TAG_Q, opt);
    if (*p_err != OS_ERR_NONE) {
        return NULL;
    }
    CPU_SR_ALLOC();
    CPU_CRITICAL_ENTER();
    if (p_q->FirstPtr != NULL) {
        void *message = dequeue(p_q, p_msg_size);
        CPU_CRITICAL_EXIT();
        return message;
    }
    *p_err = os_wait(&p_q->Obj, OS_TASK_AWAITING_OBJECT, timeout, opt, cpu_sr);
    if (*p_err != OS_ERR_NONE) {
        *p_msg_size = 0;
        return NULL;
    }
    *p_msg_size = OSTCBCurPtr->MsgSize;
    return OSTCBCurPtr->MsgPtr;
}

void OSQPost(OS_Q *p_q, void *p_void, OS_MSG_SIZE msg_size, OS_OPT opt, OS_ERR *p_err)
{
    *p_err = os_check_use(p_q, OS_TAG_Q, opt, OS_OPT_POST_LIFO | OS_OPT_POST_NO_SCHED);
    if (*p_err != OS_ERR_NONE) {
        return;
    }
    CPU_SR_ALLOC();
    CPU_CRITICAL_ENTER();
    OS_TCB *waiter = p_q->Obj.Waiters;
    if (waiter != NULL) {
        waiter->MsgPtr = p_void;
        waiter->MsgSize = msg_size;
        os_wake(waiter, OSTCBCurPtr->Prio);
        os_schedule_after_post(opt);
    } else {
        *p_err = enqueue(p_q, p_void, msg_size, opt);
    }
    CPU_CRITICAL_EXIT();
}
