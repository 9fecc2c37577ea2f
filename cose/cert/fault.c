/* Filling in a corbel_x509_fault. */
#include "fault.h"

#include "../../src/inner/text.h"
#include "name.h"

corbel_status corbel__fault(corbel_x509_fault *fault, corbel_status status, corbel_bytes name,
                            const char *reason)
{
    *fault = (corbel_x509_fault){.status = status, .reason = reason};
    corbel__name_to_text(name, fault->name, sizeof fault->name);
    return status;
}

corbel_status corbel__fault_on(corbel_x509_fault *fault, corbel_status status, corbel_bytes name,
                               const char *reason, int64_t date)
{
    corbel__fault(fault, status, name, reason);
    fault->has_date = true;
    fault->date = date;
    return status;
}

/* The detail is all zeros so far, and its last byte stays so. */
static corbel_buffer room_for_detail(corbel_x509_fault *fault)
{
    return (corbel_buffer){(uint8_t *)fault->detail, sizeof fault->detail - 1, 0};
}

corbel_status corbel__fault_with_oid(corbel_x509_fault *fault, corbel_status status,
                                     corbel_bytes name, const char *reason, corbel_bytes oid)
{
    corbel__fault(fault, status, name, reason);
    corbel_buffer room = room_for_detail(fault);
    printer out = print_to(&room);
    corbel__print_oid(&out, oid);
    return status;
}

corbel_status corbel__fault_with_text(corbel_x509_fault *fault, corbel_status status,
                                      corbel_bytes name, const char *reason, const char *detail)
{
    corbel__fault(fault, status, name, reason);
    corbel_buffer room = room_for_detail(fault);
    printer out = print_to(&room);
    corbel__print_escaped(&out, corbel_string(detail ? detail : ""));
    return status;
}
