// Prints the symbols of each line as GNU C++'s unordered_map lists them.
#include <iostream>
#include <string>
#include <unordered_map>

int main() {
    for (std::string message; std::getline(std::cin, message); std::cout << '\n') {
        std::unordered_map<char, int> counts;
        for (char symbol : message) counts[symbol]++;
        for (const auto& entry : counts) std::cout << entry.first;
    }
}
