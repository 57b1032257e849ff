/* Files that are labelled Shift_JIS or Latin-1 were nearly all written in the Windows code page
 * that extends it. Only the labels that iconv lacks, or reads more narrowly, are listed. */
#include "text/labels.h"

#include "base/buffer.h"

#include <strings.h>

static const struct {
    const char *encoding;
    const char *labels; /* between spaces */
} MEANINGS[] = {
    {"UTF-8", "utf-8 utf8 unicode-1-1-utf-8 unicode11utf8 unicode20utf8 x-unicode20utf8"},
    {"UTF-16LE",
     "utf-16le utf16le utf-16 utf16 ucs-2 unicode unicodefeff csunicode iso-10646-ucs-2"},
    {"UTF-16BE", "utf-16be utf16be unicodefffe"},
    {"CP932", "shift_jis shift-jis sjis x-sjis ms932 ms_kanji csshiftjis windows-31j"},
    {"EUC-JP-MS", "euc-jp eucjp x-euc-jp cseucpkdfmtjapanese"},
    {"ISO-2022-JP-3", "iso-2022-jp csiso2022jp"},
    {"GB18030", "gbk x-gbk gb2312 gb_2312 gb_2312-80 csgb2312 chinese iso-ir-58 csiso58gb231280"},
    {"BIG5-HKSCS", "big5 cn-big5 csbig5 x-x-big5"},
    {"CP949", "euc-kr euckr cseuckr korean windows-949 ks_c_5601-1987 ks_c_5601-1989 ksc5601 "
              "ksc_5601 csksc56011987 iso-ir-149"},
    {"CP1252", "windows-1252 x-cp1252 latin1 latin-1 l1 iso-8859-1 iso8859-1 iso88591 iso_8859-1 "
               "iso_8859-1:1987 iso-ir-100 csisolatin1 cp819 ibm819 ascii us-ascii ansi_x3.4-1968"},
    {"CP1254", "windows-1254 x-cp1254 latin5 l5 iso-8859-9 iso8859-9 iso88599 iso_8859-9 "
               "iso_8859-9:1989 iso-ir-148 csisolatin5"},
    {"CP874", "windows-874 dos-874 tis-620 iso-8859-11 iso8859-11 iso885911"},
    {"CP1250", "windows-1250 x-cp1250"},
    {"CP1251", "windows-1251 x-cp1251"},
    {"CP1253", "windows-1253 x-cp1253"},
    {"CP1255", "windows-1255 x-cp1255"},
    {"CP1256", "windows-1256 x-cp1256"},
    {"CP1257", "windows-1257 x-cp1257"},
    {"CP1258", "windows-1258 x-cp1258"},
    {"KOI8-R", "koi koi8 koi8_r"},
    {"MAC-CYRILLIC", "x-mac-cyrillic x-mac-ukrainian"},
    {"MACINTOSH", "x-mac-roman"},
    {"ISO-8859-6", "iso-8859-6-e iso-8859-6-i csiso88596e csiso88596i"},
    {"ISO-8859-7", "sun_eu_greek"},
    {"ISO-8859-8", "iso-8859-8-e iso-8859-8-i csiso88598e csiso88598i logical visual"},
    {"ISO-8859-15", "l9 csisolatin9"},
};

const char *encoding_for_label(const char *label)
{
    for (size_t i = 0; i < COUNT_OF(MEANINGS); i++) {
        for (const char *at = MEANINGS[i].labels; *at != '\0'; at += *at == ' ') {
            size_t length = strcspn(at, " ");
            if (strlen(label) == length && strncasecmp(label, at, length) == 0) {
                return MEANINGS[i].encoding;
            }
            at += length;
        }
    }
    return label;
}
