/* The zip is libzip's business, and its checksums would stop most inputs. So the input is the
 * metadata, a tilde, and the samples, and is zipped here. */
#include <string.h>
#include <zip.h>

#include "fuzz/fuzz.h"

static void add(zip_t *zip, const char *name, const uint8_t *bytes, size_t size)
{
    const zip_int64_t index = zip_file_add(zip, name, zip_source_buffer(zip, bytes, size, 0), 0);

    zip_set_file_compression(zip, (zip_uint64_t)index, ZIP_CM_STORE, 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static uint8_t archive[1 << 20];
    const uint8_t *tilde = size ? memchr(data, '~', size) : NULL;

    if (!tilde)
        return 0;

    const size_t samples = size - (size_t)(tilde + 1 - data);
    zip_source_t *memory = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *zip = zip_open_from_source(memory, ZIP_TRUNCATE, NULL);

    zip_source_keep(memory);
    add(zip, "metadata", data, (size_t)(tilde - data));
    add(zip, samples % 5 ? "logic-1-1" : "logic-1", tilde + 1, samples / 2);
    add(zip, samples % 5 ? "logic-1-2" : "other", tilde + 1 + samples / 2, samples - samples / 2);
    zip_close(zip);
    zip_source_open(memory);
    check_capture(as_file(archive, (size_t)zip_source_read(memory, archive, sizeof archive)), &sigrok_reader);
    zip_source_close(memory);
    zip_source_free(memory);
    return 0;
}
