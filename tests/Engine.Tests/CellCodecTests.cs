using RobustScreening.Engine.Data;

namespace RobustScreening.Engine.Tests;

public class CellCodecTests
{
    [Theory]
    [InlineData(32_767, 2)]
    [InlineData(32_768, 3)]
    [InlineData(8_388_607, 3)]
    [InlineData(8_388_608, 4)]
    public void Decimals_take_the_fewest_bytes_and_come_back_from_any_place(int largest, int width)
    {
        var random = new Random(largest);
        for (var length = 3; length < 200; length++)
        {
            var values = Data.Column(length, _ => random.Next(9) == 0 ? double.NaN : random.Next(-largest, largest) / 1e4);
            (values[0], values[1], values[^1]) = (-largest / 1e4, 1e-4, largest / 1e4);
            var block = new byte[CellCodec.MostBytes(length)];

            var bytes = CellCodec.Encode(values, block);

            var first = random.Next(length);
            var decoded = new double[length - first];
            CellCodec.Decode(block.AsSpan(0, bytes), first, decoded);
            Assert.Equal(CellCodec.HeaderLength + (width * length), bytes);
            Assert.Equal(values[first..], decoded);
        }
    }

    [Fact]
    public void Three_bytes_a_cell_are_the_tops_and_then_the_low_bytes()
    {
        var values = new double[3];

        CellCodec.Decode([7, 2, 0, 0, 3, 0, 0, 0, 0x34, 0x12, 0xFF, 0xFF, 0x00, 0x80, 0x56, 0xFE, 0x00], 0, values);

        Assert.Equal([0x123456 / 100.0, -0.02, double.NaN], values);
    }
}
