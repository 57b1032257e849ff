/* For the few paths that every record or sighting takes. */
#ifndef PAN_BASE_INLINING_H
#define PAN_BASE_INLINING_H

#define PAN_INLINE static inline __attribute__((always_inline))
#define PAN_OUT_OF_LINE __attribute__((noinline))

#endif
