/* The exact decimal digits of a double, from integer arithmetic alone. */
#ifndef FG_DECIMAL_H
#define FG_DECIMAL_H

#include <stdbool.h>
#include <stdint.h>

/* A digit's place is its power of ten. */
typedef struct {
    int first;      /* the place of the first digit that is not 0 once rounded; 0 for zero */
    int last;       /* likewise, of the last */
    bool rounds_up; /* the last is one more than the exact digit */

    int place;            /* of the next exact digit */
    unsigned whole_words; /* in base 10^9, lowest first */
    unsigned used_words;  /* the fraction follows them in base 2^32, highest first */
    uint32_t words[36];
} fg_decimal_t;

/* Rounds a finite double's magnitude, with ties to even. `digits` count from the point, or with
 * `is_scientific` from behind the first digit. */
void fg_decimal_round(fg_decimal_t *decimal, uint64_t bits, int digits, bool is_scientific);

/* Places must be asked for in falling order. */
char fg_decimal_digit(fg_decimal_t *decimal, int place);

#endif
