kernel void produce(write_only pipe int channel)
{
    int packet = get_global_id(0) + 1;
    write_pipe(channel, &packet);
}

kernel void consume(read_only pipe int channel, global int *out)
{
    for (int i = 0; i < 2; i++) {
        int packet;
        read_pipe(channel, &packet);
        out[i] = packet;
    }
}
