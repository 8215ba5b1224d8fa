/* Parses any bytes in pieces, and encodes each message again. messages.h lists the messages. */
#include <stdlib.h>
#include <string.h>

#include "messages.h"
#include "random_protocol.h"

#define ENCODE(name, member, NAME)                                                                 \
    case RANDOM_MESSAGE_##NAME: {                                                                  \
        uint8_t line[RANDOM_##NAME##_MAX_BYTES];                                                   \
        return random_encode_##name(&message->as.member, line, sizeof line);                       \
    }

static size_t encode(const random_any_message_t *message)
{
    switch (message->kind) {
        MESSAGES(ENCODE)
    default:
        return 1;
    }
}

static bool act_on(random_parse_status_t status, const random_any_message_t *message)
{
    if (status == RANDOM_PARSE_MESSAGE) {
        (void)random_check(message);
        (void)encode(message);
    }
    return status != RANDOM_PARSE_MORE;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    random_line_parser_t parser = {0};
    random_any_message_t message;
    const size_t piece = size > 0 ? data[0] + 1u : 1;
    for (size_t at = 1; at < size; at += piece) {
        const size_t count = size - at < piece ? size - at : piece;
        uint8_t *const bytes = memcpy(malloc(count), &data[at], count); /* so that it ends here */
        random_parse_input_t input = {bytes, bytes + count};
        while (act_on(random_line_parse(&parser, &input, &message), &message)) {
        }
        free(bytes);
    }
#ifndef IS_DATAGRAM
    while (act_on(random_line_expire(&parser, &message), &message)) {
    }
#endif
    return 0;
}
