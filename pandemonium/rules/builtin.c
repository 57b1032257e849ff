/* The customary names, each written from the standard or the habit that it is named for. They are
 * in PCRE2's syntax, so \w and \s follow the rule's flags; digits are always ASCII. A name that
 * starts with _ is a part of others. */
#include "rules/builtin.h"

#include "rules/forms.h"

/* NOLINTBEGIN(bugprone-suspicious-missing-comma): long definitions are split */
static const char *const definitions[] = {
    /* Text */
    "WORD \\b\\w+\\b",
    "SPACE \\s*",
    "NOTSPACE \\S+",
    "DATA .*?",
    "GREEDYDATA .*",
    "QUOTEDSTRING (?<!\\\\)(?:\"[^\"\\\\]*+(?:\\\\.[^\"\\\\]*+)*+\""
    "|'[^'\\\\]*+(?:\\\\.[^'\\\\]*+)*+'|`[^`\\\\]*+(?:\\\\.[^`\\\\]*+)*+`)",
    "QS %{QUOTEDSTRING}",
    "LOGLEVEL (?i:trace|debug|info(?:rmation(?:al)?)?|notice|warn(?:ing)?|err(?:or)?|severe"
    "|crit(?:ical)?|alert|fatal|emerg(?:ency)?|panic)",

    /* Numbers */
    "INT [-+]?[0-9]+",
    "NONNEGINT \\b[0-9]+\\b",
    "POSINT \\b[1-9][0-9]*\\b",
    "NUMBER (?<![-+.0-9])[-+]?(?:[0-9]++(?:\\.[0-9]++)?+|\\.[0-9]++)",
    "BASE10NUM %{NUMBER}",
    "_HEX [0-9a-fA-F]",
    "BASE16NUM (?<!%{_HEX})[-+]?(?:0[xX])?%{_HEX}+",
    "BASE16FLOAT (?<![.0-9a-fA-F])[-+]?(?:0[xX])?(?:%{_HEX}+(?:\\.%{_HEX}+)?|\\.%{_HEX}+)\\b",
    "UUID %{_HEX}{8}-%{_HEX}{4}-%{_HEX}{4}-%{_HEX}{4}-%{_HEX}{12}",

    /* Addresses; IPV6 is RFC 3986's, with a zone */
    "_OCTET 25[0-5]|2[0-4][0-9]|[01]?[0-9][0-9]?",
    "IPV4 (?<![0-9])%{_OCTET}(?:\\.%{_OCTET}){3}(?![0-9])",
    "_H16 [0-9a-fA-F]{1,4}",
    "_LAST32 %{IPV4}|%{_H16}:%{_H16}",
    "_TO_LAST32 (?:%{_H16}:){6}|::(?:%{_H16}:){0,5}|%{_H16}::(?:%{_H16}:){0,4}"
    "|(?:%{_H16}:){2}:(?:%{_H16}:){0,3}|(?:%{_H16}:){3}:(?:%{_H16}:){0,2}"
    "|(?:%{_H16}:){4}:(?:%{_H16}:)?|(?:%{_H16}:){5}:",
    "IPV6 (?<![0-9a-zA-Z])(?=[0-9a-fA-F]{0,4}:)"
    "(?:%{_TO_LAST32}%{_LAST32}|(?::|(?:%{_H16}:){1,6}):%{_H16}?|(?:%{_H16}:){7}:)"
    "(?:%[-0-9a-zA-Z_.]+)?(?![0-9a-zA-Z])",
    "IP %{IPV6}|%{IPV4}",
    "_LABEL [0-9a-zA-Z][-0-9a-zA-Z_]{0,62}",
    "HOSTNAME \\b%{_LABEL}(?:\\.%{_LABEL})*\\.?",
    "IPORHOST %{IP}|%{HOSTNAME}",
    "HOSTPORT %{IPORHOST}:%{POSINT}",
    "COMMONMAC %{_HEX}{2}(?::%{_HEX}{2}){5}",
    "WINDOWSMAC %{_HEX}{2}(?:-%{_HEX}{2}){5}",
    "CISCOMAC %{_HEX}{4}(?:\\.%{_HEX}{4}){2}",
    "MAC %{COMMONMAC}|%{WINDOWSMAC}|%{CISCOMAC}",
    "USERNAME [-.\\w]+",
    "USER %{USERNAME}",
    "EMAILLOCALPART [\\w!#$%&'*+/=?^`{|}~-][\\w!#$%&'*+/=?^`{|}~.-]{0,63}",
    "EMAILADDRESS %{EMAILLOCALPART}@%{HOSTNAME}",

    /* Paths and URIs */
    "UNIXPATH /[-\\w/.,:+~@%$!=]*",
    "WINPATH (?:[a-zA-Z]:|\\\\)\\\\[^*?\"<>|\\r\\n]*",
    "PATH %{UNIXPATH}|%{WINPATH}",
    "TTY /dev/(?:pts/|tty[a-zA-Z]*)[0-9]+",
    "URIPROTO [a-zA-Z][-+.0-9a-zA-Z]*",
    "URIHOST (?:\\[%{IPV6}\\]|%{IPORHOST})(?::[0-9]+)?",
    "URIPATH /[^\\s?\"<>]*",
    "URIQUERY [^\\s\"]*",
    "URIPARAM \\?%{URIQUERY}",
    "URIPATHPARAM %{URIPATH}%{URIPARAM}?",
    "URI %{URIPROTO}://(?:[^\\s/@]+@)?%{URIHOST}?%{URIPATH}?%{URIPARAM}?",

    /* Dates and times */
    "YEAR [0-9]{4}|[0-9]{2}",
    "MONTH \\b(?i:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?"
    "|sep(?:t(?:ember)?)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)\\b",
    "MONTHNUM 1[0-2]|0?[1-9]",
    "MONTHNUM2 1[0-2]|0[1-9]",
    "MONTHDAY 3[01]|[12][0-9]|0?[1-9]",
    "DAY (?:Mon|Tues|Wednes|Thurs|Fri|Satur|Sun)day|Mon|Tue|Wed|Thu|Fri|Sat|Sun",
    "HOUR 2[0-3]|[01]?[0-9]",
    "MINUTE [0-5][0-9]",
    "SECOND (?:60|[0-5]?[0-9])(?:[.,:][0-9]+)?",
    "TIME (?<![0-9])%{HOUR}:%{MINUTE}:%{SECOND}(?![0-9])",
    "TZ UTC|GMT|[A-Z]{2,3}T",
    "ISO8601_TIMEZONE Z|[-+]%{HOUR}(?::?%{MINUTE})?",
    "ISO8601_SECOND %{SECOND}",
    "TIMESTAMP_ISO8601 %{YEAR}-%{MONTHNUM}-%{MONTHDAY}[ T]"
    "%{HOUR}(?::%{MINUTE}(?::%{SECOND})?|%{MINUTE}%{SECOND}?)%{ISO8601_TIMEZONE}?",
    "DATE_US %{MONTHNUM}[-/]%{MONTHDAY}[-/]%{YEAR}",
    "DATE_EU %{MONTHDAY}[-/.]%{MONTHNUM}[-/.]%{YEAR}",
    "DATE %{DATE_US}|%{DATE_EU}",
    "DATESTAMP %{DATE}[ -]%{TIME}",
    "HTTPDATE %{MONTHDAY}/%{MONTH}/%{YEAR}:%{TIME} [-+]?[0-9]{4}",
    "SYSLOGTIMESTAMP %{MONTH} +%{MONTHDAY} %{TIME}",

    /* The lines of syslog, and of web servers in the Common and Combined Log Formats */
    "PROG [^\\s\\[\\]]+",
    "SYSLOGHOST %{IPORHOST}",
    "SYSLOGPROG %{PROG:program}(?:\\[%{POSINT:pid}\\])?",
    "SYSLOGBASE %{SYSLOGTIMESTAMP:timestamp} %{SYSLOGHOST:logsource} %{SYSLOGPROG}:",
    "SYSLOGLINE (?:%{SYSLOGTIMESTAMP:timestamp}|%{TIMESTAMP_ISO8601:timestamp}) "
    "%{SYSLOGHOST:logsource} (?:%{SYSLOGPROG}: )?%{GREEDYDATA:message}",
    "_REQUEST %{WORD:verb} %{NOTSPACE:request}(?: HTTP/%{NUMBER:httpversion})?",
    "COMMONAPACHELOG %{IPORHOST:clientip} %{NOTSPACE:ident} %{NOTSPACE:auth} "
    "\\[%{HTTPDATE:timestamp}\\] \"(?:%{_REQUEST}|%{DATA:rawrequest})\" "
    "(?:%{INT:response}|-) (?:%{INT:bytes}|-)",
    "COMBINEDAPACHELOG %{COMMONAPACHELOG} %{QS:referrer} %{QS:agent}",
};
/* NOLINTEND(bugprone-suspicious-missing-comma) */

bool pan_define_builtin(pan_grok *grok)
{
    for (uint32_t i = 0; i < sizeof definitions / sizeof *definitions; i++) {
        pan_entry entry = {.text = definitions[i],
                           .origin = PAN_GROK_BUILTIN,
                           .length = (uint32_t)strlen(definitions[i]),
                           .line = i + 1,
                           .verbatim = true};
        pan_parse_entry(&entry, PAN_FORM_GROK);
        pan_entry *place = pan_grok_definition(grok, pan_entry_name(&entry));
        if (place == NULL) {
            return false;
        }
        *place = place->text == NULL ? entry : *place;
    }
    return true;
}
