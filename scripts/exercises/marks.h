/* For an exercise's own checks, so that one slip costs one mark.
 *
 * One check judges what all the others lean on, such as the wording of a reply, and check.sh runs
 * it in an earlier step. If it failed, the others overlook that. The answer has failed by then, so
 * nothing that they overlook can turn into a pass. */
#ifndef EXERCISES_MARKS_H
#define EXERCISES_MARKS_H

#include "../reader/checker/check.h"

bool hasFailed(const char *check);

/* Expects `reply`. If `check` has failed, any input will do that has `gist` in it. */
void expectGist(const char *check, int client, const char *sent, const char *reply,
                const char *gist);
void expectIdleUnlessFailed(const char *check);

/* For the check of a hunt whose starter "hangs" or "crashes" in it. The task promises that a fault
 * which is left in costs only its own mark, so here that does not hold the score to 50. */
void symptomIs(const char *collapse);

#endif
