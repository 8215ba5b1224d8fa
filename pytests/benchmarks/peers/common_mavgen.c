/* With one channel, and the status that its parser fills in optimised away. */
#define MAVLINK_COMM_NUM_BUFFERS 1

#include "common.h"
#include "some/mavlink.h"

#define MEMBER(name, NAME) mavlink_##name##_t name;
union {
    MESSAGES(MEMBER)
} value;
static mavlink_message_t message;

#define DECODE(name, NAME)                                                                         \
    case MAVLINK_MSG_ID_##NAME:                                                                    \
        mavlink_msg_##name##_decode(&message, &value.name);                                        \
        return 1;

int receive(const uint8_t *bytes, size_t size)
{
    mavlink_status_t status;
    for (const uint8_t *end = bytes + size; bytes != end; bytes++) {
        if (mavlink_parse_char(MAVLINK_COMM_0, *bytes, &message, &status)) {
            switch (message.msgid) {
                MESSAGES(DECODE)
            }
        }
    }
    return 0;
}

#define SEND(name, NAME)                                                                           \
    size_t send_##name(uint8_t *bytes)                                                             \
    {                                                                                              \
        mavlink_msg_##name##_encode(1, 2, &message, &value.name);                                  \
        return mavlink_msg_to_send_buffer(bytes, &message);                                        \
    }
MESSAGES(SEND)
