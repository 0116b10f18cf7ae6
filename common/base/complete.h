/* For the definition of a unit, which ends its file: a field that is left out fails to compile. */
#pragma once

#define EVERY_FIELD _Pragma("GCC diagnostic error \"-Wmissing-field-initializers\"")
