#include "common.h"
#include "mav_protocol.h"

static mav_line_parser_t parser;
mav_any_message_t value;

int receive(const uint8_t *bytes, size_t size)
{
    mav_parse_input_t input = {bytes, bytes + size};
    return mav_line_parse(&parser, &input, &value) == MAV_PARSE_MESSAGE;
}

#define SEND(name, NAME)                                                                           \
    size_t send_##name(uint8_t *bytes)                                                             \
    {                                                                                              \
        return mav_encode_##name(&value.as.name, bytes, MAV_##NAME##_MAX_BYTES);                   \
    }
MESSAGES(SEND)
