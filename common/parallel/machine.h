/* The ranks of one machine, and the memory that they share through MPI. With RBFIB_SHARE_MEMORY=0,
 * a rank shares none. The functions are collective over all ranks, unless stated otherwise. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Returns how many ranks on this machine pass the same key. */
int machine_ranks_with(uint64_t key);

/* How many ranks share memory with this one, itself included; and whether it is their leader, the
 * lowest of them. */
int machine_sharers(void);
bool machine_leads(void);

/* Broadcasts from the leader to the ranks that share memory with it. */
void machine_broadcast(void *data, size_t bytes);

typedef struct SharedMemory SharedMemory;

/* Allocates shared memory, with a zeroed and aligned part of `local_bytes` for this rank. Returns
 * null on all of a machine's ranks if it has no room, and on a rank that shares with no other. */
SharedMemory *machine_share(size_t local_bytes);
void machine_unshare(SharedMemory *memory);

/* A barrier: writes to shared memory before it are visible to all sharing ranks after it. */
void machine_synchronise(void);

/* These are not collective. */
double machine_given_bytes(void); /* the total size of this rank's parts so far */
bool machine_shares_with(int rank);
char *machine_part_of(const SharedMemory *memory, int rank);
char *machine_leader_part(const SharedMemory *memory);
