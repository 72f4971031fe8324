"""The transducer blocks are here, with the channels that join them to function blocks."""
