/* The base set of grok definitions takes what its names promise, and no more. */
#include "harness.h"

#include <arpa/inet.h>
#include <string.h>

#include "support/random.h"

static void load_whole(loaded *self, const char *name)
{
    text rule = {0};
    text_format(&rule, "\\A%%{%s}\\z", name);
    assert_int_equal(load_grok(self, "", rule.bytes), PAN_OK);
    text_free(&rule);
}

static bool matches(loaded *self, const char *subject)
{
    return first_match(self, subject)[0] == '<';
}

static void each_name_takes_its_kind(void **state)
{
    (void)state;
    /* A name, what it refuses, and what it takes. */
    static const char *const cases[][6] = {
        {"WORD", "a b", "a_1", "Jos\u00E9"},
        {"SPACE", "a", "", " \t"},
        {"NOTSPACE", "a b", "a/b"},
        {"DATA", "\n", "", "a b"},
        {"GREEDYDATA", "\n", "a b"},
        {"QS", "\"a\\\"", "\"\"", "\"a\\\"b\"", "'a'", "`a`"},
        {"LOGLEVEL", "LOUD", "WARN", "Warning", "err", "INFO"},
        {"INT", "\u0663", "-1", "+007"},
        {"NONNEGINT", "-1", "0"},
        {"POSINT", "0", "10"},
        {"BASE10NUM", "1.2.3", "-1.5", ".5", "3"},
        {"BASE16NUM", "0xg", "0x1F", "-ab"},
        {"BASE16FLOAT", ".", "0x1.8", "a"},
        {"UUID", "123e4567", "123e4567-e89b-12d3-a456-426614174000"},
        {"IPV4", "1.2.3.256", "0.0.0.0", "255.249.199.010"},
        {"IP", "1:2", "::", "fe80::1%eth0", "::ffff:1.2.3.4", "1.2.3.4"},
        {"HOSTNAME", "-a", "a", "web-1.example.org."},
        {"HOSTPORT", "a:", "a.b:80", "1.2.3.4:1"},
        {"MAC", "00:1b-63:84:45:e6", "00:1b:63:84:45:e6", "00-1B-63-84-45-E6", "001b.6384.45e6"},
        {"USER", "a b", "www-data", "a.b"},
        {"EMAILADDRESS", "a@", "a.b+c@example.org"},
        {"PATH", "a/b", "/", "/var/log/a-1.log", "C:\\Program Files\\a", "\\\\host\\share"},
        {"TTY", "/dev/null", "/dev/pts/3", "/dev/ttyS0"},
        {"URI", "a.org/b", "https://u:p@a.org:8443/b%20c?d=e#f", "file:///a", "http://[::1]/"},
        {"URIPATHPARAM", "a", "/a", "/a?b=[1]"},
        {"DAY", "Tueday", "Tue", "Wednesday"},
        {"MONTHNUM2", "1", "01", "12"},
        {"TIME", "24:00:00", "9:05:00", "23:59:60,123"},
        {"TZ", "utc", "UTC", "CEST"},
        {"ISO8601_SECOND", "61", "07.5"},
        {"TIMESTAMP_ISO8601", "2024-13-01T00:00", "2024-02-29T23:59:59.5Z", "2024-02-29 1200+01",
         "2024-02-29T12:00:00-05:30"},
        {"DATESTAMP", "13/13/24 10:00:00", "12/31/2024 10:00:00", "31.12.24-10:00:00"},
        {"HTTPDATE", "10/10/2000:13:55:36 -0700", "10/Oct/2000:13:55:36 -0700"},
        {"SYSLOGBASE", "Jun  2 14:53:31 host", "Jun  2 14:53:31 host sshd(pam_unix)[7]:"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        loaded self;
        load_whole(&self, cases[i][0]);
        for (size_t k = 1; k < COUNT_OF(cases[i]) && cases[i][k] != NULL; k++) {
            if (matches(&self, cases[i][k]) != (k > 1)) {
                fail_msg("%s is wrong on '%s'", cases[i][0], cases[i][k]);
            }
        }
        unload(&self);
    }
}

static void whole_lines_give_the_customary_fields(void **state)
{
    (void)state;
    loaded self;
    load_whole(&self, "SYSLOGLINE");
    assert_string_equal(strchr(first_match(&self, "Jun  2 14:53:31 web sshd[7]: a: b"), '>'),
                        "> timestamp='Jun  2 14:53:31' logsource='web' program='sshd' pid='7' "
                        "message='a: b'");
    unload(&self);
    load_whole(&self, "COMBINEDAPACHELOG");
    const char *line =
        "::1 - amy [10/Oct/2000:13:55:36 -0700] \"GET /a HTTP/1.1\" 200 - \"-\" \"b\"";
    assert_string_equal(strchr(first_match(&self, line), '>'),
                        "> clientip='::1' ident='-' auth='amy' "
                        "timestamp='10/Oct/2000:13:55:36 -0700' verb='GET' request='/a' "
                        "httpversion='1.1' rawrequest=null response='200' bytes=null "
                        "referrer='\"-\"' agent='\"b\"'");
    unload(&self);
}

/* Unanchored too: the first match must be all of the address. */
static void ipv6_agrees_with_the_c_library(void **state)
{
    (void)state;
    static const char *const parts[] = {"0", "a", "1f", "ABC", "2001", "7", "12", "", "1.2.3.4"};
    random_source chance = {6};
    loaded whole;
    loaded anywhere;
    load_whole(&whole, "IPV6");
    assert_int_equal(load_grok(&anywhere, "", "%{IP}"), PAN_OK);
    text address = {0};
    size_t valid_count = 0;
    for (size_t round = 0; round < 50000; round++) {
        text_clear(&address);
        for (size_t left = random_between(&chance, 2, 10); left > 0; left--) {
            text_format(&address, "%s%s", parts[random_below(&chance, COUNT_OF(parts))],
                        left > 1 ? ":" : "");
        }
        bool valid = inet_pton(AF_INET6, address.bytes, &(struct in6_addr){0}) == 1;
        valid_count += valid;
        if (matches(&whole, address.bytes) != valid ||
            (valid && strlen(first_match(&anywhere, address.bytes)) != address.length + 2)) {
            fail_msg("wrong on %s", address.bytes);
        }
    }
    assert_true(valid_count > 1000);
    text_free(&address);
    unload(&whole);
    unload(&anywhere);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_name_takes_its_kind),
                                       cmocka_unit_test(whole_lines_give_the_customary_fields),
                                       cmocka_unit_test(ipv6_agrees_with_the_c_library)};
    return run_test_group(tests);
}
