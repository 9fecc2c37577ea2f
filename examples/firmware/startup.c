/* All that QEMU's mps2-an386 needs to boot. QEMU loads the data, and newlib's _start does the rest.
 */
#include <stdint.h>
#include <stdlib.h>

void newlib_start(void) __asm__("_start");

static void fault(void)
{
    _Exit(3);
}

__attribute__((section(".vectors"))) const struct {
    uintptr_t stack_top;
    void (*reset)(void);
    void (*nmi)(void);
    void (*hard_fault)(void);
} vectors = {0x20400000, newlib_start, fault, fault};
