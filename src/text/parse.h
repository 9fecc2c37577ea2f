/* What the files of the diagnostic notation parser share. Its errors are the writer's. */
#ifndef CORBEL_SRC_TEXT_PARSE_H
#define CORBEL_SRC_TEXT_PARSE_H

#include "../inner/text.h"
#include "../writer.h"

typedef struct {
    corbel_writer *w;
    const uint8_t *at, *end;
    const uint8_t *token; /* where the blame goes */
    const uint8_t *item;  /* the last outermost one to begin */
    size_t stop;
    size_t depth; /* of the brackets that are open */
} parser;

enum { END_OF_TEXT = -1 };

static inline int peek(const parser *p)
{
    return p->at < p->end ? *p->at : END_OF_TEXT;
}

static inline bool parsing(const parser *p)
{
    return p->w->status == CORBEL_OK;
}

/* corbel_put_diag, for a text that is not NULL. It fails at the first item that it comes to with
 * the writer at position `stop` or beyond. Returns the parser as it ended. */
parser corbel__parse(corbel_writer *w, corbel_bytes text, size_t stop);

/* Keeps the first error and its place. Returns false. */
bool corbel__parse_fail(parser *p, corbel_status status, const uint8_t *at);
/* Takes these characters if they come next. */
bool corbel__parse_take(parser *p, const char *word);
/* Moves past the next place where these characters are, or else to the end. */
bool corbel__parse_past(parser *p, const char *closer);
/* Fails at what comes next, naming it if it is notation that is not supported. Returns false. */
bool corbel__parse_unexpected(parser *p);
/* CORBEL_ERR_ELLIPSIS or CORBEL_ERR_CONCATENATION if that comes next, else CORBEL_OK. */
corbel_status corbel__parse_unsupported(const parser *p);
/* Passes over white space and comments. */
void corbel__parse_space(parser *p);

/* An encoding indicator, if there is one. `_i` asks for an argument in the first byte. */
#define FORM_IMMEDIATE ((corbel_form)1)
corbel_form corbel__parse_indicator(parser *p);
/* Turns FORM_IMMEDIATE into a form that the writer knows, once the argument is known. */
corbel_form corbel__parse_settle(parser *p, corbel_form form, uint64_t argument);

/* The prefix of the literal that comes next, or nothing if no prefixed literal does. */
corbel_bytes corbel__parse_prefix(const parser *p);
/* Writes a literal with the prefix dt, DT, ip or IP. Returns false if it has another. */
bool corbel__parse_application(parser *p, corbel_bytes prefix);
/* The type of the string literal that comes next, or CORBEL_TYPE_NONE. */
corbel_type corbel__parse_string_type(const parser *p);
/* Writes that literal, as an item or as a chunk of the open string. */
void corbel__parse_string(parser *p, bool chunk);
/* Whether what comes next is a byte string that makes a bignum in its shortest form. */
bool corbel__parse_is_shortest_bignum(parser ahead);
/* Writes the float whose bits are in the literal that comes next. */
void corbel__parse_float_bits(parser *p);

/* Takes what follows a backslash. Returns something that is no character if it is no escape. */
uint32_t corbel__parse_escape(parser *p);
/* Takes a sign and decimal digits into an exponent that is 0. Returns false if there is no digit.
 */
bool corbel__parse_exponent(parser *p, int64_t *exponent);

/* Writes a float, in the width of any indicator that comes next. */
void corbel__parse_put_float(parser *p, uint64_t bits);
/* Writes a number, or a tag's number. Returns true if it was a tag's, whose "(" it has taken. */
bool corbel__parse_number(parser *p);

/* The digits of a number as they are spelled, with a point among them or not. */
typedef struct {
    corbel_bytes digits;
    unsigned base;
    int64_t exponent; /* of 10 or, for base 16, of 2 */
} numeral;

/* The nearest double, ties to even: infinity if the numeral is too large for any other. */
uint64_t corbel__nearest_double(const numeral *n);

#endif
