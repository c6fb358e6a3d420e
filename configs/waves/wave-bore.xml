<?xml version="1.0" encoding="UTF-8"?>
<!-- The steady front of the KdV-Burgers equation.
     With G = reynolds and d = dispersion, its width is 10 d G and its amplitude -12/(25 d G^2). -->
<wave format="1" model="longitudinal">
  <medium reynolds="4" dispersion="0.05"/>
  <source shape="bore" amplitude="-0.6" width="2"/>
  <run until="2"/>
  <probe x="1"/>
</wave>
