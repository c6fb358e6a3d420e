<?xml version="1.0" encoding="UTF-8"?>
<!-- The Reynolds number from a noisy waveform of unknown gain.
     The samples are synthetic: Burgers' equation at a Reynolds number of 25, times 3, delayed by
     0.4, with Gaussian noise of 0.01. -->
<wave format="1" model="longitudinal">
  <source shape="sine" amplitude="1"/>
  <run until="1.5"/>
  <fit file="wave-reynolds-fit.csv" adjust="gain delay"/>
</wave>
