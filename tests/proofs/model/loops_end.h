/* Ends what loops.h began. */
#undef while
#undef for
#undef do
