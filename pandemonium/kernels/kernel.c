/* Picks a kernel. The core already knows what the processor runs, and ours need no more. */
#include "kernels/kernel.h"

#define NUMBERED_ALIKE(name) ((int)PAN_KERNEL_##name == (int)BOUMA2_KERNEL_##name)

_Static_assert(NUMBERED_ALIKE(AUTO) && NUMBERED_ALIKE(PORTABLE) && NUMBERED_ALIKE(AVX2) &&
                   NUMBERED_ALIKE(AVX512) && NUMBERED_ALIKE(NEON),
               "pan_core_kernel is a cast");

bouma2_kernel pan_core_kernel(pan_kernel kernel)
{
    return (bouma2_kernel)kernel;
}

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
            bouma2_kernel_available(pan_core_kernel((*calls)->name))) {
            return *calls;
        }
    }
    return NULL;
}

pan_kernel pan_kernel_for_records(pan_kernel option)
{
    pan_kernel name = pan_find_kernel(option)->name;
#if defined(PAN_X86_KERNELS)
    /* Processors before VBMI2 lower their clock for 512 bits, which a few probes do not repay. */
    if (option == PAN_KERNEL_AUTO && name == PAN_KERNEL_AVX512 &&
        !__builtin_cpu_supports("avx512vbmi2")) {
        return PAN_KERNEL_AVX2;
    }
#endif
    return name;
}
