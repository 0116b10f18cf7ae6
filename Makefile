# rbfib: see README.md. Plain `make` builds the programs into build/bin, and installs nothing.

ARCH ?= -march=native
BUILD ?= build
PREFIX ?= /usr/local
CFLAGS ?= -O3 -g
OBJCOPY ?= objcopy

# openmpi or mpich, as Debian names them. Elsewhere, give MPI_CFLAGS, MPI_LIBS and MPIEXEC.
MPI ?= openmpi
MPI_PACKAGE = $(if $(filter openmpi,$(MPI)),ompi-c,$(MPI))
MPI_CFLAGS ?= $(shell pkg-config --cflags-only-I $(MPI_PACKAGE))
MPI_LIBS ?= $(shell pkg-config --libs $(MPI_PACKAGE))
MPIEXEC ?= $(if $(shell command -v mpiexec.$(MPI)),mpiexec.$(MPI),mpiexec)

LIBRARIES = netcdf openblas lapacke fftw3 fftw3f cairo
INCLUDES := -Icommon $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(LIBRARIES) 2>/dev/null) $(MPI_CFLAGS))
LANGUAGE = -std=c11 -D_GNU_SOURCE -DRBFIB_MPIEXEC='"$(MPIEXEC)"' -fopenmp-simd
WARNINGS = -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
           -Wno-missing-field-initializers -Wno-psabi
NUMERICS = -fno-math-errno -fno-trapping-math -ffp-contract=fast \
           $(if $(filter x86_64,$(shell uname -m)),-mprefer-vector-width=512)
COMPILE := $(CC) $(LANGUAGE) $(WARNINGS) $(NUMERICS) $(ARCH) $(INCLUDES) $(CPPFLAGS) $(CFLAGS)
LINK = $(CC) $(CFLAGS) $(LDFLAGS) -Wl,--as-needed
LDLIBS = $(shell pkg-config --libs $(LIBRARIES)) $(MPI_LIBS) -lm

TOOLS = $(patsubst tools/%.c,$(BUILD)/bin/%,$(wildcard tools/*.c))
SOURCES = $(wildcard common/*/*.c)
# The sources that compute in `real`, and so are compiled in both precisions.
GENERIC = common/rbf/apply.c $(addprefix common/membrane/,batch.c force.c measure.c pull.c relax.c) \
          $(wildcard common/fluid/*.c common/coupling/*.c) \
          $(addprefix common/solver/,cells.c contact.c guard.c health.c record.c run.c simulation.c snapshot.c visitors.c)

all: $(TOOLS)

$(BUILD)/double/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) -MMD -MP -c $< -o $@

$(BUILD)/single/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) -DSINGLE_PRECISION -MMD -MP -c $< -o $@

# The solver in single precision is one object, which shows only its entry point.
$(BUILD)/single/solver.o: $(GENERIC:%.c=$(BUILD)/single/%.o)
	$(LD) -r $^ -o $@
	$(OBJCOPY) --keep-global-symbol=run_single $@

$(BUILD)/librbfib.a: $(SOURCES:%.c=$(BUILD)/double/%.o) $(BUILD)/single/solver.o
	rm -f $@
	$(AR) rcs $@ $^

$(BUILD)/bin/%: $(BUILD)/double/tools/%.o $(BUILD)/librbfib.a
	@mkdir -p $(@D)
	$(LINK) $^ $(LDLIBS) -o $@

.SECONDARY:
-include $(wildcard $(BUILD)/*/*/*.d $(BUILD)/*/*/*/*.d)
