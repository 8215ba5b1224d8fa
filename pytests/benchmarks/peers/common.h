/* What both contestants define for MAVLink's common messages. MESSAGES lists them. */
#include <stddef.h>
#include <stdint.h>

#include "messages.h"

/* Leaves the message in the contestant's own variable, and gives 1 if it was sound. */
int receive(const uint8_t *bytes, size_t size);

/* Each sends that variable, and gives the size. */
#define DECLARE(name, NAME) size_t send_##name(uint8_t *bytes);
MESSAGES(DECLARE)
