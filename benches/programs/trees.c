#include <stdio.h>
#include <stdlib.h>

typedef struct Tree { struct Tree *left, *right; } Tree;

static Tree *grow(long depth) {
    Tree *tree = malloc(sizeof *tree);
    tree->left = depth ? grow(depth - 1) : NULL;
    tree->right = depth ? grow(depth - 1) : NULL;
    return tree;
}

static long count(const Tree *tree) { return tree->left ? 1 + count(tree->left) + count(tree->right) : 1; }

static void drop(Tree *tree) {
    if (tree->left) {
        drop(tree->left);
        drop(tree->right);
    }
    free(tree);
}

int main(void) {
    Tree *lasting = grow(18);
    for (long depth = 4; depth <= 16; depth += 4) {
        long total = 0;
        for (long turn = 0; turn < 1L << (21 - depth); turn++) {
            Tree *tree = grow(depth);
            total += count(tree);
            drop(tree);
        }
        printf("%ld %ld\n", depth, total);
    }
    printf("%ld\n", count(lasting));
    drop(lasting);
}
