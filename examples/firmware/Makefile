# Builds $(BUILD)/firmware.elf for QEMU's mps2-an386, from the source of mbedTLS 2.28 or 3.6:
#
#     make -f examples/firmware/Makefile MBEDTLS=path/to/mbedtls
#
# Give each mbedTLS tree a BUILD directory of its own.

HERE := $(dir $(lastword $(MAKEFILE_LIST)))
CORBEL := $(HERE)../..
BUILD := $(CORBEL)/build/firmware

ifeq ($(wildcard $(MBEDTLS)/library/psa_crypto.c),)
$(error Set MBEDTLS to the source tree of mbedTLS 2.28 or 3.6)
endif

CC := arm-none-eabi-gcc
CFLAGS := -mthumb -mcpu=cortex-m4 -Os -DNDEBUG -ffunction-sections -fdata-sections
CPPFLAGS := -MMD -I$(CORBEL)/include -I$(HERE) -isystem $(MBEDTLS)/include \
            -DMBEDTLS_CONFIG_FILE='"mbedtls_es256.h"'
WARNINGS := -Wall -Wextra -Wconversion
LDFLAGS := --specs=nano.specs --specs=rdimon.specs \
           -Wl,--gc-sections,--undefined=vectors,--section-start=.vectors=0

# $(call objects,FOLDER,ROOT,PATTERNS): in $(BUILD)/FOLDER, one for each source under ROOT.
objects = $(patsubst $2/%.c,$(BUILD)/$1/%.o,$(wildcard $(addprefix $2/,$3)))

# The linker drops what is not called.
OBJECTS := $(call objects,corbel,$(CORBEL),examples/firmware/*.c examples/device/*.c \
                                             src/*.c cose/*.c cose/crypto/psa*.c cose/token/*.c) \
           $(call objects,mbedtls,$(MBEDTLS),library/*.c)

$(BUILD)/firmware.elf: $(OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -o $@

$(BUILD)/corbel/%.o: $(CORBEL)/%.c
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(CPPFLAGS) $(WARNINGS) -c $< -o $@

$(BUILD)/mbedtls/%.o: $(MBEDTLS)/%.c
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(CPPFLAGS) -c $< -o $@

-include $(OBJECTS:.o=.d)
