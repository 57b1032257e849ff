/* Small alphabets and words made from one another give shared motifs, deep tries and overlaps. */
#include "bouma2/harness.h"

#define LONGEST_WORD 300U

typedef struct {
    random_source *random;
    uint8_t alphabet[256];
    size_t letters;
} generator;

static uint8_t any_letter(generator *self)
{
    return self->alphabet[random_below(self->random, self->letters)];
}

static bool one_in(generator *self, size_t chances)
{
    return random_below(self->random, chances) == 0;
}

static size_t write_word(generator *self, const word_set *set, size_t length, uint8_t *text)
{
    bool run = one_in(self, 12);
    for (size_t i = 0; i < length; i++) {
        text[i] = run && i != 0 ? text[0] : any_letter(self);
    }
    if (set->count == 0 || one_in(self, 2)) {
        return length;
    }
    const test_word *other = &set->words[random_below(self->random, set->count)];
    length = one_in(self, 4) ? other->length : length;
    size_t shared = b2_min(length, other->length);
    memcpy(text + random_below(self->random, length - shared + 1),
           other->text + random_below(self->random, other->length - shared + 1), shared);
    if (one_in(self, 2)) {
        text[random_below(self->random, length)] = any_letter(self);
    }
    return length;
}

static void add_words(generator *self, word_set *set)
{
    static const size_t shortest_choices[] = {1, 2, 3, 4, 5, 7, 11, 16, 24};
    size_t shortest = shortest_choices[random_below(self->random, 9)];
    size_t spread = one_in(self, 8) ? LONGEST_WORD - shortest : 12;
    size_t count = random_between(self->random, 1, one_in(self, 4) && shortest > 2 ? 200 : 16);
    size_t looseness = random_below(self->random, 4); /* 2: caseless words; 3: any masks too */
    for (size_t i = 0; i < count; i++) {
        uint8_t text[LONGEST_WORD] = {0};
        uint8_t ignored[LONGEST_WORD] = {0};
        size_t length = write_word(self, set, shortest + random_below(self->random, spread), text);
        if (looseness == 3 && one_in(self, 2)) {
            ignored[random_below(self->random, length)] = one_in(self, 30) ? 0xF0 : 0x21;
        }
        if (looseness >= 2 && one_in(self, 2)) {
            add_caseless_word(set, text, length);
        } else {
            add_word(set, text, ignored, length);
        }
    }
}

static void write_input(generator *self, random_case *made)
{
    for (size_t at = 0; at < made->length;) {
        const test_word *word = &made->set.words[random_below(self->random, made->set.count)];
        size_t kind = random_below(self->random, 8);
        size_t size = b2_min(made->length - at,
                             kind < 4 ? word->length : random_between(self->random, 1, 40));
        for (size_t i = 0; i < size; i++) {
            uint8_t varied = word->ignored[i % word->length] & (uint8_t)random_next(self->random);
            made->input[at + i] = kind < 4    ? word->text[i] ^ varied
                                  : kind == 4 ? word->text[0]
                                              : any_letter(self);
        }
        if (kind == 0) {
            made->input[at + random_below(self->random, size)] ^= one_in(self, 2) ? 0x20 : 0x01;
        }
        at += size;
    }
}

static build_options choose_options(generator *self)
{
    static const unsigned strides[] = {0, 1, 2, 3, 4, 8};
    build_options options = {0};
    if (one_in(self, 3)) {
        return options;
    }
    options.cost = (bouma2_cost)random_below(self->random, BOUMA2_COST_CONDITIONAL + 1);
    options.width = (unsigned)random_below(self->random, one_in(self, 2) ? 5 : 17);
    options.stride = strides[random_below(self->random, 6)];
    options.state_width = (unsigned)random_below(self->random, 9);
    options.effort = one_in(self, 8) ? 10 : 0;
    return options;
}

random_case make_random_case(random_source *random, size_t longest_input)
{
    static const size_t alphabet_sizes[] = {2, 3, 4, 8, 26, 256};
    static const uint8_t tricky[] = {'a', 'A', 0, ' ', 0xFF, 'b', '@', '`'};
    generator self = {random, {0}, alphabet_sizes[random_below(random, 6)]};
    bool use_tricky = one_in(&self, 2);
    for (size_t i = 0; i < self.letters; i++) {
        self.alphabet[i] =
            use_tricky && i < sizeof tricky ? tricky[i] : (uint8_t)random_next(random);
    }
    random_case made = {.length = random_below(random, one_in(&self, 4) ? 80 : longest_input)};
    made.input = malloc(b2_max(made.length, 1));
    require(made.input != NULL);
    add_words(&self, &made.set);
    write_input(&self, &made);
    made.options = choose_options(&self);
    return made;
}

void add_random_terms(random_source *random, random_case *made, bool once)
{
    size_t early_share = random_below(random, 5);
    size_t late_share = random_below(random, 5);
    size_t once_share = once ? random_between(random, 1, 4) : 0;
    for (test_word *word = made->set.words; word != made->set.words + made->set.count; word++) {
        size_t room = random_below(random, 2) == 0 ? 60 : made->length + 1;
        if (random_below(random, 4) < late_share) {
            word->min_start = random_below(random, room);
        }
        if (random_below(random, 4) < early_share) {
            word->max_end = word->min_start + word->length + random_below(random, room);
        }
        word->once = random_below(random, 4) < once_share;
    }
}

void free_case(random_case *made)
{
    free_words(&made->set);
    free(made->input);
}
