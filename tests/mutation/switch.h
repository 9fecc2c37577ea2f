/* What each check of the mutated library goes through. */
#ifndef CORBEL_TESTS_MUTATION_SWITCH_H
#define CORBEL_TESTS_MUTATION_SWITCH_H

/* Returns `fixed` if this is the mutant that is switched on, and otherwise `actual`. */
_Bool mutant_switch(unsigned mutant, _Bool fixed, _Bool actual);

#endif
