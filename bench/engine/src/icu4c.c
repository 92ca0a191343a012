/* ICU4C's symbols carry its version number. These wrappers give them fixed names. */
#include <unicode/ucol.h>
#include <unicode/ustring.h>

UCollator *icu4c_open(const char *locale)
{
    UErrorCode status = U_ZERO_ERROR;
    return ucol_open(locale, &status);
}

void icu4c_close(UCollator *collator)
{
    ucol_close(collator);
}

int32_t icu4c_compare(const UCollator *collator, const char *a, int32_t a_length, const char *b,
                      int32_t b_length)
{
    UErrorCode status = U_ZERO_ERROR;
    return ucol_strcollUTF8(collator, a, a_length, b, b_length, &status);
}

/* Returns the length of the key, or 0 on failure. ICU makes whole keys from UTF-16 only. */
int32_t icu4c_key(const UCollator *collator, const char *text, int32_t length, uint8_t *key,
                  int32_t capacity)
{
    UChar units[4096];
    int32_t count;
    UErrorCode status = U_ZERO_ERROR;
    u_strFromUTF8(units, sizeof units / sizeof *units, &count, text, length, &status);
    return U_FAILURE(status) ? 0 : ucol_getSortKey(collator, units, count, key, capacity);
}
