/* Finding the members of a JSON object that have the same name. */
#ifndef CORBEL_SRC_TEXT_COLLISIONS_H
#define CORBEL_SRC_TEXT_COLLISIONS_H

#include "corbel/diag.h"

typedef struct {
    uint64_t sum;  /* a checksum of the name */
    size_t offset; /* of its key in the input, which is never 0; or 0 for the start of an object */
} json_name;

/* The names so far of all the objects that are open. */
typedef struct {
    json_name *names;
    size_t cap, count;
    size_t missing; /* how many were added after the stack was full */
    corbel_json_collisions *found;
} name_stack;

/* If found is NULL, nothing is sought. */
void corbel__names_start(name_stack *stack, corbel_scratch scratch, corbel_json_collisions *found);
void corbel__names_open(name_stack *stack);
void corbel__names_add(name_stack *stack, uint64_t sum, size_t offset);
/* Counts the collisions in the innermost object, and forgets its names. */
void corbel__names_close(name_stack *stack);
/* The scratch that will do, if there was too little; else 0. */
size_t corbel__names_wanted(const name_stack *stack);

#endif
