/* The names of encodings, as browsers and ripgrep read them: those of the WHATWG Encoding Standard.
 */
#ifndef PANGREP_LABELS_H
#define PANGREP_LABELS_H

/* What iconv calls the encoding that `label` means. Other labels are iconv's own, and stay. */
const char *encoding_for_label(const char *label);

#endif
