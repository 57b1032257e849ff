#include "scan/selector.h"

bool b2_selector_init(b2_selector *selector, const bouma2_matcher *matcher)
{
    return b2_gate_init(&selector->gate, matcher) && b2_leftmost_init(&selector->leftmost, matcher);
}

void b2_selector_release(b2_selector *selector)
{
    b2_gate_release(&selector->gate);
    b2_leftmost_release(&selector->leftmost);
}

size_t b2_selector_bytes(const b2_selector *selector)
{
    return b2_gate_bytes(&selector->gate) + b2_leftmost_bytes(&selector->leftmost);
}

b2_sink b2_selector_open(b2_selector *selector, bouma2_match_fn on_match, void *context,
                         uint64_t origin)
{
    b2_gate *gate = &selector->gate;
    b2_sink sink = {on_match, context, origin, NULL};
    if (gate->matcher->words.terms != NULL) {
        gate->on_match = on_match;
        gate->context = context;
        gate->origin = origin;
        gate->whole = NULL;
        sink = (b2_sink){b2_gate_report, gate, origin, gate};
    }
    if (gate->matcher->settings.leftmost_longest) {
        b2_leftmost_deliver_to(&selector->leftmost, sink.on_match, sink.context);
        sink.on_match = b2_leftmost_offer;
        sink.context = &selector->leftmost;
    }
    return sink;
}

bool b2_selector_close(b2_selector *selector, bool go_on)
{
    if (selector->gate.matcher->settings.leftmost_longest) {
        go_on = go_on && b2_leftmost_finish(&selector->leftmost);
        b2_leftmost_reset(&selector->leftmost);
    }
    b2_gate_reset(&selector->gate);
    return go_on;
}
