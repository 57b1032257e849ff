/* The compiler's checks of features include the system's support. */
#include "kernels/dispatch.h"

#if defined(__x86_64__)
static bool has_avx2(void)
{
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
           __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt");
}

static bool has_avx512bw(void)
{
    return has_avx2() && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
           __builtin_cpu_supports("avx512vl");
}

static bool has_avx512_vbmi(void)
{
    return has_avx512bw() && __builtin_cpu_supports("avx512vbmi") &&
           __builtin_cpu_supports("avx512vbmi2") && __builtin_cpu_supports("gfni");
}

/* AMD's gathers are microcoded, and Intel's are slowed by the Downfall mitigation up to Rocket
 * Lake. Later Intel cores have GFNI, and either no AVX-512 or its BF16 extension. */
static bool has_fast_gather(void)
{
    return __builtin_cpu_is("intel") && __builtin_cpu_supports("gfni") &&
           (__builtin_cpu_supports("avx512bf16") || !__builtin_cpu_supports("avx512f"));
}
#endif

size_t b2_kernels_available(const b2_kernel *kernels[B2_MAX_KERNELS])
{
    size_t count = 0;
#if defined(__x86_64__)
    __builtin_cpu_init();
    bool gather = has_fast_gather();
    if (has_avx512_vbmi()) {
        kernels[count++] = gather ? &b2_kernel_avx512_vbmi_gather : &b2_kernel_avx512_vbmi;
        kernels[count++] = gather ? &b2_kernel_avx512_vbmi : &b2_kernel_avx512_vbmi_gather;
    }
    if (has_avx512bw()) {
        kernels[count++] = &b2_kernel_avx512bw;
    }
    if (has_avx2()) {
        kernels[count++] = gather ? &b2_kernel_avx2_gather : &b2_kernel_avx2;
        kernels[count++] = gather ? &b2_kernel_avx2 : &b2_kernel_avx2_gather;
    }
#elif defined(__AARCH64EL__)
    kernels[count++] = &b2_kernel_neon;
#endif
    kernels[count++] = &b2_kernel_portable;
    return count;
}

const b2_kernel *b2_kernel_choose(bouma2_kernel name)
{
    const b2_kernel *kernels[B2_MAX_KERNELS];
    size_t count = b2_kernels_available(kernels);
    for (size_t i = 0; i < count; i++) {
        if (name == BOUMA2_KERNEL_AUTO || kernels[i]->name == name) {
            return kernels[i];
        }
    }
    return NULL;
}

int bouma2_kernel_available(bouma2_kernel kernel)
{
    return b2_kernel_choose(kernel) != NULL;
}
