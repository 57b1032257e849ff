/* Picks a kernel. The core already knows what the processor runs, and ours need no more. */
#include "kernels/kernel.h"

#include "bouma2.h"

static const pan_kernel_calls *const fastest_first[] = {
#if defined(PAN_X86_KERNELS)
    &pan_avx512_kernel, &pan_avx2_kernel,
#elif defined(PAN_ARM_KERNELS)
    &pan_neon_kernel,
#endif
    &pan_portable_kernel, NULL};

const pan_kernel_calls *pan_find_kernel(pan_kernel kernel)
{
    for (const pan_kernel_calls *const *calls = fastest_first; *calls != NULL; calls++) {
        if ((kernel == PAN_KERNEL_AUTO || kernel == (*calls)->name) &&
            bouma2_kernel_available((bouma2_kernel)(*calls)->name)) {
            return *calls;
        }
    }
    return NULL;
}
