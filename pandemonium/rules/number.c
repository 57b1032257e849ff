/* Numbers are respelled, never converted, so no digit is lost and no locale matters. */
#include "rules/cursor.h"

static char *copy_to(char *out, pan_chars text)
{
    memcpy(out, text.bytes, text.length);
    return out + text.length;
}

static pan_chars take_digits(pan_cursor *in)
{
    return pan_take_run(in, PAN_DIGITS, SIZE_MAX);
}

/* Empty, with nothing taken, if none is here. */
static pan_chars take_exponent(pan_cursor *in)
{
    const char *start = in->at;
    if (pan_take_run(in, "eE", 1).length > 0) {
        pan_take_run(in, "+-", 1);
        in->at = take_digits(in).length > 0 ? in->at : start;
    }
    return pan_read_since(in, start);
}

size_t pan_field_number(pan_field_type type, pan_chars captured, char *number)
{
    if ((type != PAN_FIELD_INT && type != PAN_FIELD_FLOAT) || captured.bytes == NULL ||
        number == NULL) {
        return 0;
    }
    pan_cursor in = pan_cursor_on(captured);
    pan_take_run(&in, " \t", SIZE_MAX);
    bool negative = pan_equals(pan_take_run(&in, "+-", 1), "-");
    size_t zeros = pan_take_run(&in, "0", SIZE_MAX).length;
    pan_chars whole = take_digits(&in);
    pan_chars fraction = pan_take(&in, ".") ? take_digits(&in) : (pan_chars){"", 0};
    pan_chars exponent = type == PAN_FIELD_FLOAT ? take_exponent(&in) : (pan_chars){"", 0};
    pan_take_run(&in, " \t", SIZE_MAX);
    if (in.at < in.end || zeros + whole.length + fraction.length == 0) {
        return 0;
    }
    char *out = number;
    if (negative && (type == PAN_FIELD_FLOAT || whole.length > 0)) {
        *out++ = '-';
    }
    out = copy_to(out, whole.length > 0 ? whole : (pan_chars){"0", 1});
    if (type == PAN_FIELD_FLOAT) {
        *out++ = '.';
        out = copy_to(out, fraction.length > 0 ? fraction : (pan_chars){"0", 1});
        out = copy_to(out, exponent);
    }
    *out = '\0';
    return (size_t)(out - number);
}
