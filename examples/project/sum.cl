/* Adds up the values: first within each work-group, and then across the groups. */
kernel void sum(global const int *values, global atomic_int *total)
{
    local atomic_int partial;
    if (get_local_id(0) == 0)
        atomic_init(&partial, 0);
    work_group_barrier(CLK_LOCAL_MEM_FENCE);

    atomic_fetch_add_explicit(&partial, values[get_global_id(0)], memory_order_relaxed,
                              memory_scope_work_group);
    work_group_barrier(CLK_LOCAL_MEM_FENCE);

    if (get_local_id(0) == 0) {
        int mine = atomic_load_explicit(&partial, memory_order_relaxed, memory_scope_work_group);
        atomic_fetch_add_explicit(total, mine, memory_order_relaxed, memory_scope_device);
    }
}
