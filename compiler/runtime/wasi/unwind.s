# What C cannot say: throwing, catching, and moving the stack on which C keeps its arrays.
	.globaltype	__stack_pointer, i32
	.tagtype	gg_failure
	.globl	gg_failure
	.hidden	gg_failure
gg_failure:

# _Noreturn void gg_escape(void)
	.section	.text.gg_escape,"",@
	.globl	gg_escape
gg_escape:
	.functype	gg_escape () -> ()
	throw	gg_failure
	end_function

# bool gg_catch(void (*work)(void *), void *argument)
	.section	.text.gg_catch,"",@
	.globl	gg_catch
gg_catch:
	.functype	gg_catch (i32, i32) -> (i32)
	.local	i32
	global.get	__stack_pointer
	local.set	2
	try
	local.get	1
	local.get	0
	call_indirect	(i32) -> ()
	catch	gg_failure
	local.get	2
	global.set	__stack_pointer
	i32.const	0
	return
	end_try
	i32.const	1
	end_function

# _Noreturn void gg_run_below(void (*task)(void), char *top)
	.section	.text.gg_run_below,"",@
	.globl	gg_run_below
gg_run_below:
	.functype	gg_run_below (i32, i32) -> ()
	local.get	1
	global.set	__stack_pointer
	local.get	0
	call_indirect	() -> ()
	unreachable
	end_function
