"""The algorithms of the function blocks are here, with the parts that several of them share."""
