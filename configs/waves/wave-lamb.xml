<?xml version="1.0" encoding="UTF-8"?>
<!-- Lamb modes of an aluminium plate, and a transducer's tuning.
     The plate of Yu and Giurgiutiu (2007).
     Results: modes, each with phase_speed_m_s, group_speed_m_s and tuning. -->
<wave format="1" model="lamb">
  <param name="frequency" value="300 kHz"/>
  <param name="element" value="7 mm"/>
  <param name="shape" value="strip"/>
  <material young="73.1 GPa" poisson="0.33" density="2780 kg/m^3"/>
  <shape thickness="1 mm"/>
  <source frequency="$frequency" element="$element" shape="$shape"/>
</wave>
