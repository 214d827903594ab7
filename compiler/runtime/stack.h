#pragma once
#include "ginger.h"

// `task` must end the process.
_Noreturn void gg_run_on_large_stack(void (*task)(void));
