/* The two documents, as calls to whichever encoder the including file's macros stand for: OUT,
 * NAME, UINT, INT, BYTES, TEXT, BOOL, DOUBLE, TAG, ARRAY, MAP and END. Keys are in sorted order. */

static void NAME(eat)(OUT *out, const device *d)
{
    MAP(13);
    UINT(1), TEXT(d->issuer);
    UINT(6), UINT(d->issued);
    UINT(10), BYTES(d->nonce);
    UINT(256), BYTES(d->ueid);
    UINT(258), UINT(d->oem);
    UINT(260), ARRAY(2), TEXT(d->version), UINT(1), END();
    UINT(261), UINT(d->uptime);
    UINT(262), BOOL(d->secure);
    UINT(263), UINT(d->debug);
    UINT(264), MAP(2), UINT(1), DOUBLE(d->latitude), UINT(2), DOUBLE(d->longitude), END();
    UINT(266), MAP(2);
    for (size_t i = 0; i < 2; i++) {
        TEXT(d->parts[i]), MAP(3);
        UINT(270), TEXT(d->parts[i]);
        UINT(271), ARRAY(1), TEXT(d->version), END();
        UINT(273), ARRAY(1), ARRAY(2), UINT(258), BYTES(d->digest), END(), END();
        END();
    }
    END();
    UINT(267), UINT(d->boots);
    INT(-70000), INT(d->offset);
    END();
}

static void NAME(mixed)(OUT *out, const record *records, size_t count)
{
    ARRAY(count);
    for (const record *r = records; r < records + count; r++) {
        MAP(6 + r->has_time + (r->blob.len > 0));
        TEXT(corbel_string("id")), UINT(r->id);
        TEXT(corbel_string("ok")), BOOL(r->ok);
        if (r->blob.len > 0) {
            TEXT(corbel_string("blob")), BYTES(r->blob);
        }
        TEXT(corbel_string("name")), TEXT(r->name);
        if (r->has_time) {
            TEXT(corbel_string("time")), TAG(1), UINT(r->time);
        }
        TEXT(corbel_string("level")), DOUBLE(r->level);
        TEXT(corbel_string("place")), MAP(2), UINT(1), INT(r->x), UINT(2), INT(r->y), END();
        TEXT(corbel_string("samples")), ARRAY(r->sample_count);
        for (size_t i = 0; i < r->sample_count; i++) {
            INT(r->samples[i]);
        }
        END();
        END();
    }
    END();
}

#undef OUT
#undef NAME
#undef UINT
#undef INT
#undef BYTES
#undef TEXT
#undef BOOL
#undef DOUBLE
#undef TAG
#undef ARRAY
#undef MAP
#undef END
