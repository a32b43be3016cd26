/* Backtracking, over arrays that the whole program shares: the ways to place 12 queens. */
#include <stdbool.h>
#include <stdio.h>

enum { SIZE = 12 };
static bool columns[SIZE], rising[SIZE * 2], falling[SIZE * 2];

static int place(int row) {
    if (row == SIZE) return 1;
    int ways = 0;
    for (int column = 0; column < SIZE; column++) {
        if (columns[column] || rising[row + column] || falling[row - column + SIZE]) continue;
        columns[column] = rising[row + column] = falling[row - column + SIZE] = true;
        ways += place(row + 1);
        columns[column] = rising[row + column] = falling[row - column + SIZE] = false;
    }
    return ways;
}

int main(void) {
    for (int round = 1; round <= 5; round++) printf("%d\n", place(0));
}
