#include "fg_decimal.h"

#define WORD_DIGITS 9
#define WORD_BASE 1000000000u
#define MANTISSA_BITS 52
#define LOWEST_EXPONENT (-1074)

/* Doubles the whole part, and adds a bit. */
static void shift_in(fg_decimal_t *decimal, uint32_t carry)
{
    for (unsigned i = 0; i < decimal->whole_words; i++) {
        const uint32_t doubled = 2 * decimal->words[i] + carry;
        carry = doubled >= WORD_BASE;
        decimal->words[i] = doubled - carry * WORD_BASE;
    }
    if (carry > 0) {
        decimal->words[decimal->whole_words++] = carry;
    }
}

static void load(fg_decimal_t *decimal, uint64_t bits)
{
    const int biased = (int)(bits >> MANTISSA_BITS & 0x7FF);
    const uint64_t hidden_bit = UINT64_C(1) << MANTISSA_BITS;
    uint64_t mantissa = (bits & (hidden_bit - 1)) | (biased > 0 ? hidden_bit : 0);
    int power = LOWEST_EXPONENT + MANTISSA_BITS + (biased > 0 ? biased - 1 : 0);

    /* The mantissa goes in a bit at a time, from the one that is worth 2^power. */
    decimal->whole_words = 0;
    for (; power >= 0; power--, mantissa = mantissa % hidden_bit * 2) {
        shift_in(decimal, mantissa >= hidden_bit);
    }
    decimal->used_words = decimal->whole_words;
    for (; mantissa != 0; power--, mantissa = mantissa % hidden_bit * 2) {
        const unsigned bit = (unsigned)(-power - 1);
        const unsigned word = decimal->whole_words + bit / 32;
        while (decimal->used_words <= word) {
            decimal->words[decimal->used_words++] = 0;
        }
        decimal->words[word] |= (uint32_t)(mantissa >= hidden_bit) << (31 - bit % 32);
    }
    decimal->place = (int)decimal->whole_words * WORD_DIGITS; /* a 0, which can take a carry */
}

/* Takes the digit out of the number, so what is left is what follows it. */
static unsigned take_digit(fg_decimal_t *decimal)
{
    const int place = decimal->place--;
    if (place >= (int)decimal->whole_words * WORD_DIGITS) {
        return 0;
    }
    if (place >= 0) {
        uint32_t *word = &decimal->words[place / WORD_DIGITS];
        uint32_t unit = 1;
        for (int i = 0; i < place % WORD_DIGITS; i++) {
            unit *= 10;
        }
        const unsigned digit = *word / unit;
        *word %= unit;
        return digit;
    }
    uint32_t carry = 0;
    for (unsigned i = decimal->used_words; i-- > decimal->whole_words;) {
        const uint64_t product = (uint64_t)decimal->words[i] * 10 + carry;
        decimal->words[i] = (uint32_t)product;
        carry = (uint32_t)(product >> 32);
    }
    return carry;
}

static bool has_more(const fg_decimal_t *decimal)
{
    for (unsigned i = 0; i < decimal->used_words; i++) {
        if (decimal->words[i] != 0) {
            return true;
        }
    }
    return false;
}

void fg_decimal_round(fg_decimal_t *decimal, uint64_t bits, int digits, bool is_scientific)
{
    load(decimal, bits);
    decimal->first = decimal->last = 0;
    int lowest = is_scientific ? LOWEST_EXPONENT : -digits;
    int last_below_nine = 0;
    bool has_begun = false;
    unsigned digit = 0;
    while (decimal->place >= lowest && has_more(decimal)) {
        const int place = decimal->place;
        digit = take_digit(decimal);
        if (digit > 0 && !has_begun) {
            has_begun = true;
            decimal->first = place;
            lowest = is_scientific ? place - digits : lowest;
        }
        decimal->last = digit > 0 ? place : decimal->last;
        last_below_nine = digit < 9 ? place : last_below_nine;
    }

    const unsigned next = take_digit(decimal);
    decimal->rounds_up = next > 5 || (next == 5 && (has_more(decimal) || digit % 2 == 1));
    if (decimal->rounds_up) {
        decimal->last = last_below_nine;
        if (!has_begun || decimal->last > decimal->first) {
            decimal->first = decimal->last;
        }
    }
    load(decimal, bits);
}

char fg_decimal_digit(fg_decimal_t *decimal, int place)
{
    unsigned digit = 0;
    while (place >= decimal->last && decimal->place >= place) {
        digit = take_digit(decimal);
    }
    return (char)('0' + digit + (place == decimal->last && decimal->rounds_up));
}
