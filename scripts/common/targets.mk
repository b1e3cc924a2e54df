# What the checker, the load generator and the tests share. Link $(COMMON_SOURCES) into a tool and
# include "../common/common.h". A targets.mk that sorts before this one starts with
# `include scripts/common/targets.mk`: reading it twice is harmless.
COMMON_SOURCES := $(wildcard scripts/common/*.c)
COMMON_HEADERS := $(wildcard scripts/common/*.h)
