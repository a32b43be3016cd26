/* Uses the library that words.yo becomes. */
#include <stdio.h>

#include "words.h"

int main(void) {
    yo_initialize();
    T_Tally tally = words_tally("The cat saw the other cat");
    printf("%d words, %d distinct\n", (int)tally.words, (int)tally.distinct);
    return 0;
}
