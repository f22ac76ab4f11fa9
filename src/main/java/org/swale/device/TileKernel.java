package org.swale.device;

/** Computes a rectangle of one large matrix from its top and left borders. */
public interface TileKernel extends Kernel {}
