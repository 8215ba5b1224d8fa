/* snprintf and its kin, for any task at any time. They lack %a, %n and wide characters. */
#undef _FORTIFY_SOURCE

#include <limits.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>

#include "fg_decimal.h"
#include "fg_libc.h"

#define NO_PRECISION (-1)
#define MAX_AMOUNT 1000000 /* of a width or a precision */

typedef struct {
    char *text;
    size_t capacity;
    size_t length; /* as if there were room for all */
} output_t;

typedef struct {
    bool is_left_aligned;
    bool pads_with_zeros;
    bool is_alternative;
    const char *positive_sign;
    int width;
    int precision;
    char size; /* the modifier, with 'H' for hh and 'q' for ll */
    char kind;
} conversion_t;

static void put(output_t *output, char character)
{
    if (++output->length < output->capacity) {
        output->text[output->length - 1] = character;
    }
}

static void repeat(output_t *output, char character, int count)
{
    for (; count > 0; count--) {
        put(output, character);
    }
}

/* Puts all that comes before a body of this length. Gives how many spaces must follow it. */
static int begin(output_t *output, const conversion_t *conversion, const char *prefix, int length)
{
    const int padding = conversion->width - (int)strlen(prefix) - length;
    const int leading = conversion->is_left_aligned ? 0 : padding;
    repeat(output, ' ', conversion->pads_with_zeros ? 0 : leading);
    while (*prefix != '\0') {
        put(output, *prefix++);
    }
    repeat(output, '0', conversion->pads_with_zeros ? leading : 0);
    return padding - leading;
}

static void put_text(output_t *output, conversion_t *conversion, const char *prefix,
                     const char *text, int length)
{
    conversion->pads_with_zeros = false;
    const int trailing = begin(output, conversion, prefix, length);
    for (int i = 0; i < length; i++) {
        put(output, text[i]);
    }
    repeat(output, ' ', trailing);
}

static void put_string(output_t *output, conversion_t *conversion, const char *text)
{
    text = text != NULL ? text : "(null)";
    int length = 0;
    while (length != conversion->precision && text[length] != '\0') {
        length++;
    }
    put_text(output, conversion, "", text, length);
}

static void put_integer(output_t *output, conversion_t *conversion, const char *prefix,
                        uintmax_t value)
{
    const char kind = conversion->kind;
    const unsigned base = kind == 'o' ? 8 : strchr("xXp", kind) != NULL ? 16 : 10;
    char reversed[22];
    int count = 0;
    for (; value > 0; value /= base) {
        reversed[count++] = (kind == 'X' ? "0123456789ABCDEF" : "0123456789abcdef")[value % base];
    }

    const bool has_precision = conversion->precision != NO_PRECISION;
    const int fewest_zeros = kind == 'o' && conversion->is_alternative;
    int zeros = (has_precision ? conversion->precision : 1) - count;
    zeros = zeros > fewest_zeros ? zeros : fewest_zeros;
    conversion->pads_with_zeros = conversion->pads_with_zeros && !has_precision;
    const int trailing = begin(output, conversion, prefix, zeros + count);
    repeat(output, '0', zeros);
    while (count > 0) {
        put(output, reversed[--count]);
    }
    repeat(output, ' ', trailing);
}

static void put_exponent(output_t *output, char letter, int exponent)
{
    const int size = exponent < 0 ? -exponent : exponent;
    put(output, letter);
    put(output, exponent < 0 ? '-' : '+');
    for (int unit = size >= 100 ? 100 : 10; unit > 0; unit /= 10) {
        put(output, (char)('0' + size / unit % 10));
    }
}

static void put_finite(output_t *output, const conversion_t *conversion, const char *sign,
                       uint64_t bits)
{
    const bool is_general = strchr("gG", conversion->kind) != NULL;
    bool is_scientific = strchr("fF", conversion->kind) == NULL;
    int decimals = conversion->precision == NO_PRECISION ? 6 : conversion->precision;
    decimals -= is_general && decimals > 0;
    fg_decimal_t decimal;
    fg_decimal_round(&decimal, bits, decimals, is_scientific);
    if (is_general && decimal.first >= -4 && decimal.first <= decimals) {
        is_scientific = false;
        decimals -= decimal.first;
    }

    const int units = is_scientific ? decimal.first : 0; /* the place before the point */
    const int highest = decimal.first > units ? decimal.first : units;
    if (is_general && !conversion->is_alternative) {
        decimals = units > decimal.last ? units - decimal.last : 0;
    }
    const bool has_point = decimals > 0 || conversion->is_alternative;
    const int exponent_length = !is_scientific ? 0 : units <= -100 || units >= 100 ? 5 : 4;
    const int length = highest - units + 1 + has_point + decimals + exponent_length;

    const int trailing = begin(output, conversion, sign, length);
    for (int place = highest; place >= units - decimals; place--) {
        put(output, fg_decimal_digit(&decimal, place));
        repeat(output, '.', place == units && has_point);
    }
    if (is_scientific) {
        put_exponent(output, conversion->kind < 'a' ? 'E' : 'e', units);
    }
    repeat(output, ' ', trailing);
}

static void put_real(output_t *output, conversion_t *conversion, double value)
{
    const uint64_t infinity = UINT64_C(0x7FF0000000000000);
    const bool is_upper_case = conversion->kind < 'a';
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    const char *sign = bits > INT64_MAX ? "-" : conversion->positive_sign;
    bits &= INT64_MAX;
    if (bits < infinity) {
        put_finite(output, conversion, sign, bits);
    } else if (bits == infinity) {
        put_text(output, conversion, sign, is_upper_case ? "INF" : "inf", 3);
    } else { /* processors disagree on a NaN's sign */
        put_text(output, conversion, conversion->positive_sign, is_upper_case ? "NAN" : "nan", 3);
    }
}

static intmax_t take_signed(va_list *arguments, char size)
{
    switch (size) {
    case 'H':
        return (signed char)va_arg(*arguments, int);
    case 'h':
        return (short)va_arg(*arguments, int);
    case 'l':
        return va_arg(*arguments, long);
    case 'q':
        return va_arg(*arguments, long long);
    case 'j':
        return va_arg(*arguments, intmax_t);
    case 'z':
    case 't':
        return va_arg(*arguments, ptrdiff_t);
    default:
        return va_arg(*arguments, int);
    }
}

static uintmax_t take_unsigned(va_list *arguments, char size)
{
    switch (size) {
    case 'H':
        return (unsigned char)va_arg(*arguments, unsigned);
    case 'h':
        return (unsigned short)va_arg(*arguments, unsigned);
    case 'l':
        return va_arg(*arguments, unsigned long);
    case 'q':
        return va_arg(*arguments, unsigned long long);
    case 'j':
        return va_arg(*arguments, uintmax_t);
    case 'z':
    case 't':
        return va_arg(*arguments, size_t);
    default:
        return va_arg(*arguments, unsigned);
    }
}

static int read_amount(const char **format, va_list *arguments)
{
    int amount = 0;
    if (**format == '*') {
        ++*format;
        amount = va_arg(*arguments, int);
    } else {
        for (; **format >= '0' && **format <= '9'; ++*format) {
            amount = amount > MAX_AMOUNT ? amount : 10 * amount + (**format - '0');
        }
    }
    return amount > MAX_AMOUNT ? MAX_AMOUNT : amount < -MAX_AMOUNT ? -MAX_AMOUNT : amount;
}

/* From behind the percent sign. Gives where the conversion's letter is. */
static const char *read_conversion(const char *format, va_list *arguments, conversion_t *conversion)
{
    const size_t flags = strspn(format, "-+ #0");
    const bool has_plus = memchr(format, '+', flags) != NULL;
    *conversion = (conversion_t){
        .is_left_aligned = memchr(format, '-', flags) != NULL,
        .pads_with_zeros = memchr(format, '0', flags) != NULL,
        .is_alternative = memchr(format, '#', flags) != NULL,
        .positive_sign = has_plus                             ? "+"
                         : memchr(format, ' ', flags) != NULL ? " "
                                                              : "",
        .precision = NO_PRECISION,
    };
    format += flags;

    const int width = read_amount(&format, arguments);
    conversion->is_left_aligned = conversion->is_left_aligned || width < 0;
    conversion->width = width < 0 ? -width : width;
    if (*format == '.') {
        format++;
        const int precision = read_amount(&format, arguments);
        conversion->precision = precision < 0 ? NO_PRECISION : precision;
    }
    const size_t modifiers = strspn(format, "hljztL");
    if (modifiers > 0) {
        conversion->size = modifiers == 1 ? *format : *format == 'h' ? 'H' : 'q';
    }
    conversion->kind = format[modifiers];
    return format + modifiers;
}

/* False for a conversion that it does not know. */
static bool convert(output_t *output, conversion_t *conversion, va_list *arguments)
{
    const char kind = conversion->kind;
    const char size = conversion->size;
    if (kind == '%') {
        put(output, '%');
    } else if (kind == 'c' && size == '\0') {
        put_text(output, conversion, "", &(char){(char)va_arg(*arguments, int)}, 1);
    } else if (kind == 's' && size == '\0') {
        put_string(output, conversion, va_arg(*arguments, const char *));
    } else if (kind == 'p') {
        put_integer(output, conversion, "0x", (uintptr_t)va_arg(*arguments, void *));
    } else if (kind == 'd' || kind == 'i') {
        const intmax_t value = take_signed(arguments, size);
        const uintmax_t magnitude = value < 0 ? -(uintmax_t)value : (uintmax_t)value;
        put_integer(output, conversion, value < 0 ? "-" : conversion->positive_sign, magnitude);
    } else if (kind == 'u' || kind == 'o' || kind == 'x' || kind == 'X') {
        const uintmax_t value = take_unsigned(arguments, size);
        const char *mark = kind == 'x' ? "0x" : kind == 'X' ? "0X" : "";
        put_integer(output, conversion, conversion->is_alternative && value > 0 ? mark : "", value);
    } else if (kind != '\0' && strchr("fFeEgG", kind) != NULL) {
        put_real(output, conversion,
                 size == 'L' ? (double)va_arg(*arguments, long double)
                             : va_arg(*arguments, double));
    } else {
        return false;
    }
    return true;
}

FG_LIBC int vsnprintf(char *restrict text, size_t capacity, const char *restrict format,
                      va_list given)
{
    output_t output = {text, capacity, 0};
    va_list arguments;
    va_copy(arguments, given);
    bool is_sound = true;
    for (; is_sound && *format != '\0'; format += is_sound) {
        if (*format == '%') {
            conversion_t conversion;
            format = read_conversion(format + 1, &arguments, &conversion);
            is_sound = convert(&output, &conversion, &arguments);
        } else {
            put(&output, *format);
        }
    }
    va_end(arguments);
    if (capacity > 0) {
        text[output.length < capacity ? output.length : capacity - 1] = '\0';
    }
    return is_sound && output.length <= INT_MAX ? (int)output.length : -1;
}

FG_LIBC int snprintf(char *restrict text, size_t capacity, const char *restrict format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(text, capacity, format, arguments);
    va_end(arguments);
    return length;
}

FG_LIBC int vsprintf(char *restrict text, const char *restrict format, va_list arguments)
{
    return vsnprintf(text, INT_MAX, format, arguments);
}

FG_LIBC int sprintf(char *restrict text, const char *restrict format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(text, INT_MAX, format, arguments);
    va_end(arguments);
    return length;
}
