/* Functions with hidden state. Like other static data, it starts afresh at each reset. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "fg_libc.h"

_Static_assert(RAND_MAX == INT32_MAX, "rand() gives 31 bits");

static uint64_t random_state = 1;

FG_LIBC void srand(unsigned seed)
{
    random_state = seed;
}

/* The high bits of Knuth's MMIX generator. */
FG_LIBC int rand(void)
{
    random_state = random_state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (int)(random_state >> 33);
}

FG_LIBC char *strtok(char *restrict text, const char *restrict delimiters)
{
    static char *rest;
    char *token = text != NULL ? text : rest;
    if (token == NULL) {
        return NULL;
    }
    token += strspn(token, delimiters);
    rest = strpbrk(token, delimiters);
    if (rest != NULL) {
        *rest++ = '\0';
    }
    return *token != '\0' ? token : NULL;
}
